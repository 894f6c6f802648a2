using GnssDgps.Antennas;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Ranging;
using GnssDgps.Timing;
using Microsoft.Extensions.Logging;

namespace GnssDgps.Processing.Jobs;

/// <summary>Everything a user can choose, with its default.</summary>
internal sealed partial record ProcessingSettings
{
    public ProcessingMode Mode { get; init; } = ProcessingMode.Smoothed;

    public bool RoverIsStatic { get; init; }

    public RangingSettings Ranging { get; init; } = new();

    public Weighting Weighting { get; init; } = Weighting.Adaptive;

    public bool SmoothsBaseCode { get; init; } = true;

    public Ecef? BasePosition { get; init; }

    public bool AveragesBase { get; init; }

    public Enu? BaseAntennaOffset { get; init; }

    public Enu? RoverAntennaOffset { get; init; }

    public AntennaCalibrations? Calibrations { get; init; }

    public GivenAntenna? BaseAntenna { get; init; }

    public GivenAntenna? RoverAntenna { get; init; }

    public double MaxAgeS { get; init; } = 60;

    public GpsTime? Start { get; init; }

    public GpsTime? End { get; init; }

    /// <summary>Noon of the day given for logs that do not state their week.</summary>
    public GpsTime? Date { get; init; }

    public int MaxEpochs { get; init; } = int.MaxValue;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public ILogger? Logger { get; init; }

    public IProgress<ProcessingProgress>? Progress { get; init; }

    public RangingSettings ForBase(Station? station) => WithAntenna(BaseAntenna, station);

    public RoverSettings ForRover(Station? station) =>
        new(WithAntenna(RoverAntenna, station), Weighting, MaxAgeS, RoverAntennaOffset, station?.AntennaOffset ?? default);

    private RangingSettings WithAntenna(GivenAntenna? given, Station? station) =>
        Calibrations is null ? Ranging : Ranging with { Antenna = new ReceiverAntenna(Calibrations, given, station ?? new()) };
}
