using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Input;

/// <summary>What one call to a <see cref="GnssDecoder"/> completed, each kind in the order of the stream. Immutable.</summary>
public sealed class DecodedData
{
    internal static readonly DecodedData Nothing = new();

    internal DecodedData()
    {
    }

    /// <summary>
    /// The epochs. One from RTCM 3 has in <see cref="ObservationEpoch.Station"/> the set-up last stated before it, if any.
    /// </summary>
    public IReadOnlyList<ObservationEpoch> Epochs { get; internal init; } = [];

    /// <summary>The ephemerides that are new; the repeats of recent ones are left out.</summary>
    public IReadOnlyList<Ephemeris> Ephemerides { get; internal init; } = [];

    /// <summary>The events, such as a camera's pulses.</summary>
    public IReadOnlyList<RecordingEvent> Events { get; internal init; } = [];

    /// <summary>The station's whole set-up, each time that a message adds to it or changes it.</summary>
    public IReadOnlyList<Station> Stations { get; internal init; } = [];

    /// <summary>The first occurrence of each cause. <see cref="GnssDecoder.GetDiagnostics"/> counts the later ones.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];
}
