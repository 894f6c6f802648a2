using System.Globalization;
using System.Text.Json.Serialization;
using GnssDgps.Antennas;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;
using Microsoft.Extensions.Logging;

namespace GnssDgps;

// The choices, read back.
public sealed partial class DgpsOptions
{
    /// <summary>How positions are found.</summary>
    public ProcessingMode Mode => settings.Mode;

    /// <summary>Whether the rover is said to have stood still.</summary>
    public bool IsRoverStatic => settings.RoverIsStatic;

    /// <summary>The base's ground marker; null unless it was given.</summary>
    public Ecef? BasePosition => settings.BasePosition;

    /// <summary>Whether the base's position is the average of its own solutions, whatever its file says.</summary>
    public bool AveragesBasePosition => settings.AveragesBase;

    /// <summary>From the base's marker up to its antenna, in metres; null leaves it to the file.</summary>
    public double? BaseAntennaHeightM => settings.BaseAntennaOffset?.Up;

    /// <summary>From the rover's marker up to its antenna, in metres; null leaves it to the file.</summary>
    public double? RoverAntennaHeightM => settings.RoverAntennaOffset?.Up;

    /// <summary>The calibrations to apply, if any.</summary>
    public AntennaCalibrations? AntennaCalibrations => settings.Calibrations;

    /// <summary>The model and radome of the base's antenna; null leaves it to the file.</summary>
    public string? BaseAntennaType => settings.BaseAntenna?.Type;

    /// <summary>The serial number of the base's antenna; null leaves it to the file.</summary>
    public string? BaseAntennaSerialNumber => settings.BaseAntenna?.SerialNumber;

    /// <summary>The model and radome of the rover's antenna; null leaves it to the file.</summary>
    public string? RoverAntennaType => settings.RoverAntenna?.Type;

    /// <summary>The serial number of the rover's antenna; null leaves it to the file.</summary>
    public string? RoverAntennaSerialNumber => settings.RoverAntenna?.SerialNumber;

    /// <summary>The constellations to use.</summary>
    public IReadOnlyList<GnssSystem> Systems => [.. Enum.GetValues<GnssSystem>().Where(system => settings.Ranging.Uses(system))];

    /// <summary>Whether only each system's first band is used, as after <see cref="WithClassicPreset"/>.</summary>
    public bool UsesFirstBandOnly => settings.Ranging.FirstBandOnly;

    /// <summary>Whether the corrections are smoothed by the base's carrier; false after <see cref="WithClassicPreset"/>.</summary>
    public bool SmoothsCorrections => settings.SmoothsBaseCode;

    /// <summary>The lowest elevation used, in degrees.</summary>
    public double ElevationMaskDeg => settings.Ranging.ElevationMaskDeg;

    /// <summary>The weakest signal used, in dB-Hz.</summary>
    public double SignalStrengthMaskDbHz => settings.Ranging.StrengthMaskDbHz;

    /// <summary>Whether troposphere and ionosphere are modelled at both ends.</summary>
    public bool UsesAtmosphereModels => settings.Ranging.ModelsAtmosphere;

    /// <summary>How pseudoranges are weighted.</summary>
    public Weighting Weighting => settings.Weighting;

    /// <summary>The furthest that the nearest base epoch may be from a rover epoch, in seconds.</summary>
    public double MaxCorrectionAgeS => settings.MaxAgeS;

    /// <summary>The start of the span to process; null if it is open.</summary>
    public GpsTime? Start => settings.Start;

    /// <summary>The end of the span to process; null if it is open.</summary>
    public GpsTime? End => settings.End;

    /// <summary>The day given for logs that do not state the week, if any.</summary>
    public DateOnly? Date => settings.Date is { } noon ? DateOnly.FromDateTime(noon.ToCalendar()) : null;

    /// <summary>The most epochs to process; null for all.</summary>
    public int? MaxEpochs => settings.MaxEpochs == int.MaxValue ? null : settings.MaxEpochs;

    /// <summary>The most threads to use.</summary>
    public int MaxThreads => settings.Threads;

    /// <summary>Where warnings are logged, if anywhere.</summary>
    [JsonIgnore]
    public ILogger? Logger => settings.Logger;

    /// <summary>Who hears of the progress, if anyone.</summary>
    [JsonIgnore]
    public IProgress<ProcessingProgress>? Progress => settings.Progress;

    internal ProcessingSettings Settings => settings;

    /// <summary>The main choices, on one line.</summary>
    public override string ToString()
    {
        string motion = IsRoverStatic ? ", static rover" : "";
        string systems = string.Join('+', Systems);
        string site = BasePosition is { } marker ? $"at {marker}"
            : LocatesBasePosition ? "located"
            : AveragesBasePosition ? "averaged" : "from its file";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Mode} mode{motion}, {systems}, mask {ElevationMaskDeg}°, {Weighting} weighting, base position {site}");
    }
}
