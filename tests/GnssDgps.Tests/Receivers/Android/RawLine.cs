using GnssDgps.Observations;
using static System.FormattableString;

namespace GnssDgps.Tests.Receivers.Android;

/// <summary>A Raw line in the layout of version 3.0. As it stands: G07, 70 ms away, 100,000 s into week 2200.</summary>
internal sealed record RawLine
{
    public const long Ms = 1_000_000;
    public const long Second = 1000 * Ms;
    public const long Week = 604_800 * Second;

    public const string Header = "# \n# Version: v3.0.0.1 Platform: 11 Manufacturer: Maker Model: Phone 1\n# " + Names + "\n";

    private const string Names = "Raw,utcTimeMillis,TimeNanos,LeapSecond,TimeUncertaintyNanos,FullBiasNanos,BiasNanos,"
        + "BiasUncertaintyNanos,DriftNanosPerSecond,DriftUncertaintyNanosPerSecond,HardwareClockDiscontinuityCount,Svid,"
        + "TimeOffsetNanos,State,ReceivedSvTimeNanos,ReceivedSvTimeUncertaintyNanos,Cn0DbHz,PseudorangeRateMetersPerSecond,"
        + "PseudorangeRateUncertaintyMetersPerSecond,AccumulatedDeltaRangeState,AccumulatedDeltaRangeMeters,"
        + "AccumulatedDeltaRangeUncertaintyMeters,CarrierFrequencyHz,CarrierCycles,CarrierPhase,CarrierPhaseUncertainty,"
        + "MultipathIndicator,SnrInDb,ConstellationType,AgcDb,BasebandCn0DbHz,FullInterSignalBiasNanos,"
        + "FullInterSignalBiasUncertaintyNanos,SatelliteInterSignalBiasNanos,SatelliteInterSignalBiasUncertaintyNanos,CodeType,"
        + "ChipsetElapsedRealtimeNanos";

    public long Time { get; init; }

    public long? FullBias { get; init; } = -((2200 * Week) + (100_000 * Second));

    public double Bias { get; init; }

    public double BiasSigma { get; init; } = 10;

    public int? Leap { get; init; }

    public int Discontinuities { get; init; }

    public int Constellation { get; init; } = 1;

    public int Svid { get; init; } = 7;

    public double Offset { get; init; }

    public int State { get; init; } = 0x400F;

    public long SvTime { get; init; } = (100_000 * Second) - (70 * Ms);

    public long SvTimeSigma { get; init; } = 20;

    public double Rate { get; init; } = 100;

    public double RateSigma { get; init; } = 0.1;

    public int CarrierState { get; init; } = 25;

    public double Carrier { get; init; } = 1000;

    public double CarrierSigma { get; init; } = 0.002;

    public string Frequency { get; init; } = "1.57542003E9";

    public string CodeType { get; init; } = "";

    /// <summary>The log of a phone that measured the GPS L1 and Galileo E1 signals of a recording.</summary>
    public static string LogOf(Recording recording) => Header + string.Concat(
        from epoch in recording.Epochs
        from each in epoch.Observations
        where each.Satellite.System is GnssSystem.Gps or GnssSystem.Galileo && each.Signal.Band == 1
        select new RawLine
        {
            Time = epoch.Time.Nanoseconds - recording.Epochs[0].Time.Nanoseconds,
            FullBias = -recording.Epochs[0].Time.Nanoseconds,
            Constellation = each.Satellite.System == GnssSystem.Gps ? 1 : 6,
            Svid = each.Satellite.Number,
            SvTime = (epoch.Time.Nanoseconds % Week) - (long)Math.Round(each.PseudorangeM / 0.299792458),
            Rate = -each.DopplerHz * 299_792_458 / 1575.42e6,
            Carrier = each.CarrierPhaseCycles * 299_792_458 / 1575.42e6,
        });

    /// <summary>The same range, some seconds later by the hardware clock.</summary>
    public RawLine After(int seconds) => this with { Time = Time + (seconds * Second), SvTime = SvTime + (seconds * Second) };

    public override string ToString() =>
        Invariant($"Raw,0,{Time},{Leap},,{FullBias},{Bias},{BiasSigma},,,{Discontinuities},{Svid},{Offset},{State},{SvTime},{SvTimeSigma},")
        + Invariant($"35.5,{Rate},{RateSigma},{CarrierState},{Carrier},{CarrierSigma},{Frequency},,,,0,,")
        + Invariant($"{Constellation},,,,,,,{CodeType},\n");
}
