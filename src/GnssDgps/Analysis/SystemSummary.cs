using System.Globalization;
using GnssDgps.Observations;

namespace GnssDgps.Analysis;

/// <summary>What a recording holds of one constellation.</summary>
public sealed record SystemSummary
{
    internal SystemSummary(GnssSystem system, IReadOnlyList<SatelliteId> satellites, IReadOnlyList<SignalSummary> signals)
    {
        System = system;
        Satellites = satellites;
        Signals = signals;
    }

    /// <summary>The constellation.</summary>
    public GnssSystem System { get; }

    /// <summary>The satellites seen at any time, in order.</summary>
    public IReadOnlyList<SatelliteId> Satellites { get; }

    /// <summary>The signals seen at any time, in order of band.</summary>
    public IReadOnlyList<SignalSummary> Signals { get; }

    /// <summary>The system, its number of satellites and its signals.</summary>
    public override string ToString()
    {
        string signals = string.Join(' ', Signals.Select(each => each.Signal));
        return string.Create(CultureInfo.InvariantCulture, $"{System}: {Satellites.Count} satellites, signals {signals}");
    }
}

/// <summary>How many values of each kind a recording holds on one signal, over all satellites and epochs.</summary>
public sealed record SignalSummary
{
    internal SignalSummary(SignalId signal, long pseudoranges, long carrierPhases, long dopplers, long signalStrengths)
    {
        Signal = signal;
        Pseudoranges = pseudoranges;
        CarrierPhases = carrierPhases;
        Dopplers = dopplers;
        SignalStrengths = signalStrengths;
    }

    /// <summary>The signal.</summary>
    public SignalId Signal { get; }

    /// <summary>The number of code ranges.</summary>
    public long Pseudoranges { get; }

    /// <summary>The number of carrier phases.</summary>
    public long CarrierPhases { get; }

    /// <summary>The number of Doppler shifts.</summary>
    public long Dopplers { get; }

    /// <summary>The number of signal strengths.</summary>
    public long SignalStrengths { get; }
}
