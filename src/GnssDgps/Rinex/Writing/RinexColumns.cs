using System.Globalization;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Observations;

namespace GnssDgps.Rinex.Writing;

/// <summary>The observation types that a recording needs in RINEX 3, and the formatting of its fields.</summary>
internal sealed class RinexColumns
{
    /// <summary>Fewer units of the last decimal than this fit a long.</summary>
    private const double MostUnits = 1e18;

    private readonly List<string>[] types = new List<string>[GnssSystems.Count];
    private readonly int[] columns = new int[GnssSystems.Count * SignalCensus.SignalCount * SignalCensus.Kinds.Length];

    public RinexColumns(Recording recording)
    {
        var census = new SignalCensus(recording);
        foreach (RecordingEvent happening in recording.Events)
        {
            census.Add(happening.Slips.Span);
        }

        Array.Fill(columns, -1);
        Systems = [.. census.Systems.DefaultIfEmpty(GnssSystem.Gps)];
        foreach (GnssSystem system in Systems)
        {
            List<string> names = [];
            types[(int)system] = names;
            foreach (SignalId signal in census.Signals(system).DefaultIfEmpty(new SignalId(1, 'C')))
            {
                IEnumerable<int> kinds = Enumerable.Range(0, SignalCensus.Kinds.Length)
                    .Where(kind => census.Count(system, signal, kind) > 0);
                foreach (int kind in kinds.DefaultIfEmpty(0))
                {
                    columns[(SignalCensus.Slot(system, signal) * SignalCensus.Kinds.Length) + kind] = names.Count;
                    names.Add($"{SignalCensus.Kinds[kind]}{signal}");
                }
            }
        }
    }

    public IReadOnlyList<GnssSystem> Systems { get; }

    /// <summary>
    /// Writes a number at the right of a blank field. One too wide for its decimals gives them up, so that the columns always hold.
    /// </summary>
    public static void Number(double value, int decimals, Span<byte> field)
    {
        double scale = decimals switch { 3 => 1e3, 4 => 1e4, _ => Math.Pow(10, decimals) };
        double units = Math.Round(value * scale);
        if (!double.IsFinite(value) || (Math.Abs(units) < MostUnits && FixedColumns.TryWrite((long)units, decimals, field)))
        {
            return;
        }

        if (decimals > 0)
        {
            Number(value, decimals - 1, field);
            return;
        }

        Encoding.ASCII.GetBytes(value.ToString("E5", CultureInfo.InvariantCulture).PadLeft(field.Length), field);
    }

    public IReadOnlyList<string> Types(GnssSystem system) => types[(int)system];

    /// <summary>
    /// Where a signal's code, phase, Doppler and strength stand among its system's types; -1 for a kind that it never has.
    /// </summary>
    public ReadOnlySpan<int> Of(GnssSystem system, SignalId signal) =>
        columns.AsSpan(SignalCensus.Slot(system, signal) * SignalCensus.Kinds.Length, SignalCensus.Kinds.Length);
}
