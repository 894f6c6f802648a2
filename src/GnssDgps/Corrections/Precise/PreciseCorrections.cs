using GnssDgps.Antennas;
using GnssDgps.Atmosphere;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Precise;

/// <summary>
/// The corrections of precise point positioning. The rover ranges to the precise orbits and clocks and moves with the tides; these
/// are the rest of what a centimetre needs: the satellite's antenna and attitude, phase wind-up, the gravitational delay, the code
/// biases, and a better troposphere than the rover's own.
/// </summary>
internal sealed class PreciseCorrections : ICorrectionSource
{
    /// <summary>The broadcast ionosphere removes about half of the delay (IS-GPS-200), and leaves this at the zenith on L1.</summary>
    private const double ModelledIonosphereM = 1.5;

    /// <summary>Without its coefficients only the night's delay is modelled, which leaves about 25 TECU by day.</summary>
    private const double UnmodelledIonosphereM = 4;

    /// <summary>The scale height of the air's pressure.</summary>
    private const double PressureScaleHeightM = 8400;

    /// <summary>A barometer further than this from the standard atmosphere is broken, or stands at another height.</summary>
    private const double LargestDryDifferenceM = 0.15;

    private readonly PreciseOrbits orbits;
    private readonly SatelliteAntenna?[] antennas = new SatelliteAntenna?[SatelliteId.IndexCount];
    private readonly WindUpHistory windUp;
    private readonly double zenithIonosphereM;
    private readonly GpsTime first;
    private readonly GpsTime last;

    /// <param name="orbits">The precise orbits and clocks.</param>
    /// <param name="calibrations">The satellites' antennas, if there is a file of them.</param>
    /// <param name="place">A point within some hundred kilometres of the receiver.</param>
    /// <param name="first">The recording's start.</param>
    /// <param name="last">Its end.</param>
    /// <param name="modelsIonosphere">Whether the rover has the broadcast ionosphere's coefficients.</param>
    public PreciseCorrections(
        PreciseOrbits orbits, AntennaCalibrations? calibrations, Ecef place, GpsTime first, GpsTime last, bool modelsIonosphere)
    {
        zenithIonosphereM = modelsIonosphere ? ModelledIonosphereM : UnmodelledIonosphereM;
        this.orbits = orbits;
        this.first = first;
        this.last = last;
        IReadOnlyList<SatelliteId> satellites = orbits.Products.Satellites;
        foreach (SatelliteId satellite in satellites)
        {
            antennas[satellite.Index] = SatelliteSurvey.AntennaOf(orbits.Products, calibrations, satellite, Middle);
        }

        windUp = new WindUpHistory(orbits, satellites.Select(satellite => (satellite, BlockOf(satellite))), place, first, last);
    }

    public CorrectionSource Kind => CorrectionSource.PreciseProducts;

    public PreciseOrbits Orbits => orbits;

    private GpsTime Middle => first.AddSeconds((last - first) / 2);

    public SatelliteAntenna? AntennaOf(SatelliteId satellite) => antennas[satellite.Index];

    /// <summary>Null for a satellite that the products lack.</summary>
    public ProductErrors? ErrorsOf(SatelliteId satellite)
    {
        double orbitErrorM = OrbitErrors.SigmaM(orbits, satellite, AntennaOf(satellite), first, last);
        return orbits.ClockOf(satellite) is { } clock
            ? new ProductErrors(clock.WalkM2PerS, clock.IntervalS(Middle), orbitErrorM, zenithIonosphereM)
            : null;
    }

    public EpochCorrections? For(Sky sky, GpsTime time)
    {
        var epoch = new EpochModels(time, SunAndMoon.At(time).Sun, new Troposphere(sky.Frame), TroposphereAt(sky.Frame, time));
        var factors = new CorrectionFactor[sky.Epoch.Observations.Length];
        int count = 0;
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            // The orbits of BeiDou's geostationary satellites are metres off even in precise products.
            if (view is { Status: SatelliteStatus.Used, Orbit: { Precise: { } ephemeris, IsBeiDouGeostationary: false } })
            {
                count += Correct(sky, view, ephemeris, epoch, factors.AsSpan(count));
            }
        }

        return count == 0 ? null : new EpochCorrections(time, new ArraySegment<CorrectionFactor>(factors, 0, count));
    }

    private string BlockOf(SatelliteId satellite) => AntennaOf(satellite)?.Block ?? "";

    private PreciseTroposphere TroposphereAt(in LocalFrame place, GpsTime time)
    {
        var standard = new PreciseTroposphere(place, time);
        if (orbits.Products.WeatherAt(time) is not { PressureHpa: > 0 } weather)
        {
            return standard;
        }

        double aboveSensorM = double.IsNaN(weather.SensorHeightM) ? 0 : place.HeightM - weather.SensorHeightM;
        var measured = new PreciseTroposphere(place, time, weather.PressureHpa * Math.Exp(-aboveSensorM / PressureScaleHeightM));
        return Math.Abs(measured.DryZenithM - standard.DryZenithM) <= LargestDryDifferenceM ? measured : standard;
    }

    /// <summary>Writes a factor for each of a satellite's signals, and gives their count.</summary>
    private int Correct(Sky sky, in SatelliteView view, PreciseEphemeris ephemeris, in EpochModels epoch, Span<CorrectionFactor> factors)
    {
        SatelliteId satellite = view.Satellite;
        SatelliteState state = view.State;
        Ecef direction = sky.Frame.ToEcef(view.Direction);
        var attitude = Attitude.Of(satellite, BlockOf(satellite), state.Position, state.Velocity, epoch.Sun);
        double windUpCycles = windUp.Unwrap(satellite, epoch.Time, WindUp.Cycles(attitude, direction, sky.Frame));
        double troposphereM = epoch.Precise.DelayM(view.Direction.Up) - epoch.Standard.DelayM(view.Direction.Up);
        double commonM = troposphereM + Relativity.ShapiroM(state.Position, sky.Frame.Origin);
        double ionosphereErrorM = zenithIonosphereM * Ionosphere.Obliquity(view.Direction.Up);
        ClockReading clock = ephemeris.Clock.At(epoch.Time);

        int count = 0;
        foreach (ref readonly Observation observation in sky.Epoch.Observations.Slice(view.First, view.Count))
        {
            if (!sky.IsUsable(observation))
            {
                continue;
            }

            int band = observation.Signal.Band;
            double frequencyHz = Carriers.FrequencyHz(satellite.System, band, ephemeris.Facts.Channel);
            double unmodelledM = commonM + AntennaM(ephemeris, band, attitude, direction);
            double codeM = unmodelledM + CodeBiasM(ephemeris, observation.Signal, epoch.Time);
            double carrierM = unmodelledM + (windUpCycles * Wgs84.SpeedOfLightMps / frequencyHz);
            factors[count++] = new CorrectionFactor(satellite, observation.Signal, PreciseEphemeris.Issue, -codeM, rateMps: 0)
            {
                CarrierM = attitude.IsSure ? -carrierM : double.NaN,
                NoiseShare = 0,
                SigmaM = ionosphereErrorM * Math.Pow(Carriers.L1Hz / frequencyHz, 2),
                StalenessS = clock.StalenessS,
                Arc = (byte)clock.Piece,
            };
        }

        return count;
    }

    /// <summary>What the satellite's antenna adds to a range in one band, beyond the offset that its orbit holds already.</summary>
    private double AntennaM(PreciseEphemeris ephemeris, int band, in Attitude attitude, Ecef direction)
    {
        if (AntennaOf(ephemeris.Satellite) is not { } antenna)
        {
            return 0;
        }

        (double x, double y, double z) = antenna.OffsetM(band);
        Ecef offset = (attitude.X * x) + (attitude.Y * y) + (attitude.Z * (z - ephemeris.Facts.TowardsEarthM));
        double nadirRad = Math.Acos(Math.Clamp(-attitude.Z.Dot(direction), -1, 1));
        return offset.Dot(direction) + antenna.VariationM(band, nadirRad);
    }

    /// <summary>A signal's bias from the products takes the place of the broadcast group delay, which the rover applies.</summary>
    private double CodeBiasM(PreciseEphemeris ephemeris, SignalId signal, GpsTime time)
    {
        double biasM = orbits.Products.CodeBiasM(ephemeris.Satellite, signal, time);
        return double.IsNaN(biasM) ? 0 : biasM - (Wgs84.SpeedOfLightMps * ephemeris.Facts.GroupDelaysS[signal.Band]);
    }

    /// <summary>What all satellites of an epoch share.</summary>
    /// <param name="Time">The instant.</param>
    /// <param name="Sun">The Sun's position.</param>
    /// <param name="Standard">The troposphere that the rover models.</param>
    /// <param name="Precise">The one to take its place.</param>
    private readonly record struct EpochModels(GpsTime Time, Ecef Sun, Troposphere Standard, PreciseTroposphere Precise);
}
