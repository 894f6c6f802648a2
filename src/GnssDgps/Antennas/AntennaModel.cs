using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Antennas;

/// <summary>
/// An antenna's pattern for every system and band: its own, else that of the same frequency in another system, else that of the nearest
/// frequency.
/// </summary>
internal sealed class AntennaModel
{
    private const int BandDigits = 10;

    private readonly PhasePattern[] byBand = new PhasePattern[GnssSystems.Count * BandDigits];

    /// <param name="patterns">The calibrated frequencies; at least one.</param>
    public AntennaModel(List<PhasePattern> patterns)
    {
        for (int i = 0; i < byBand.Length; i++)
        {
            var system = (GnssSystem)(i / BandDigits);
            double frequencyHz = Carriers.FrequencyHz(system, i % BandDigits, 0);
            byBand[i] = patterns.MinBy(each =>
                (Math.Abs(Carriers.FrequencyHz(each.System, each.Band, 0) - frequencyHz), each.System == system ? -1 : (int)each.System))!;
        }
    }

    /// <inheritdoc cref="PhasePattern.RangeM"/>
    public double RangeM(GnssSystem system, int band, Enu direction) => Pattern(system, band).RangeM(direction);

    public PhasePattern Pattern(GnssSystem system, int band) => byBand[((int)system * BandDigits) + band];
}
