using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// Turns the base's residuals, epoch after epoch, into corrections. It removes the base's clock so that corrections run smoothly
/// through clock steps and changes of satellites, which is what lets a rover interpolate them. It uses the past only.
/// </summary>
/// <param name="smoothCode">Whether to smooth code corrections by the carrier.</param>
/// <param name="includesAtmosphere">Whether the residuals hold the whole atmospheric delay.</param>
internal sealed class CorrectionFilter(bool smoothCode, bool includesAtmosphere)
{
    private readonly List<SignalTrack>?[] tracksBySatellite = new List<SignalTrack>?[SatelliteId.IndexCount];
    private readonly BaseClock clock = new(includesAtmosphere);
    private readonly Slab<CorrectionFactor> storage = new();
    private SignalTrack[] tracks = [];
    private Continuity[] continuities = [];
    private GpsTime previousTag;
    private int previousCount;
    private int previousSetup;

    /// <summary>How far the code clock has been steered in all.</summary>
    private double steeringM;

    /// <summary>The corrections of the next epoch, or null where it has no residual. The residuals are changed.</summary>
    public EpochCorrections? Next(GpsTime tag, BaseSetup setup, Span<BaseResidual> residuals)
    {
        if (residuals.IsEmpty)
        {
            return null;
        }

        EpochSignals signals = JoinToTracks(residuals, tag);
        previousTag = tag;
        previousCount = residuals.Length;
        steeringM += clock.Advance(signals);
        RemoveClock(residuals);
        if (setup.Number != previousSetup && setup.Kind != MoveKind.None)
        {
            // Nothing is smoothed across a move.
            signals.Continuities.Replace(Continuity.Unbroken, Continuity.CodeOnly, comparer: null);
        }

        previousSetup = setup.Number;
        GpsTime trueTime = tag.AddSeconds(-clock.CodeM / Wgs84.SpeedOfLightMps);
        return new EpochCorrections(trueTime, MakeFactors(signals))
        {
            IncludesAtmosphere = includesAtmosphere,
            BaseAntenna = setup.Antenna,
            BaseSigmaM = setup.SigmaM,
            Setup = setup.Number,
            Motion = setup.Motion,
            Holes = CloseHoles(signals, trueTime),
            IssueChanges = IssueChanges(residuals),
        };
    }

    private static IssueChange[] IssueChanges(ReadOnlySpan<BaseResidual> residuals)
    {
        IssueChange[] changes = [];
        foreach (ref readonly BaseResidual residual in residuals)
        {
            if (residual.IsPrimary && residual.IssueStepM != 0)
            {
                changes = [.. changes, new IssueChange(residual.Satellite, residual.FormerIssue, residual.IssueStepM)];
            }
        }

        return changes;
    }

    /// <summary>
    /// The growth of one satellite's ionospheric delay per second and squared wavelength, from the geometry-free combination of its
    /// two unbroken carriers that are furthest apart in frequency. NaN where it has no such pair.
    /// </summary>
    private static double IonosphereRate(in EpochSignals signals, int first, int end)
    {
        int shortest = -1;
        int longest = -1;
        double shortestM = double.PositiveInfinity;
        double longestM = 0;
        for (int i = first; i < end; i++)
        {
            double wavelengthM = signals.Residuals[i].WavelengthM;
            if (signals.IsUnbroken(i) && wavelengthM < shortestM)
            {
                shortest = i;
                shortestM = wavelengthM;
            }

            if (signals.IsUnbroken(i) && wavelengthM > longestM)
            {
                longest = i;
                longestM = wavelengthM;
            }
        }

        if (longestM < BaseTuning.LeastWavelengthRatio * shortestM)
        {
            return double.NaN;
        }

        // Steps over different times hold different parts of the satellite's clock.
        double elapsedS = signals.Tracks[longest].ElapsedS;
        if (elapsedS != signals.Tracks[shortest].ElapsedS)
        {
            return 0;
        }

        double geometryFreeStepM = signals.CarrierStepM(longest) - signals.CarrierStepM(shortest);
        return geometryFreeStepM / elapsedS / ((longestM * longestM) - (shortestM * shortestM));
    }

    /// <summary>Finds each residual's track, brings that to the epoch's ephemeris, and notes what the receiver says of its lock.</summary>
    private EpochSignals JoinToTracks(Span<BaseResidual> residuals, GpsTime tag)
    {
        int count = residuals.Length;
        if (tracks.Length < count)
        {
            tracks = new SignalTrack[2 * count];
            continuities = new Continuity[2 * count];
        }

        bool isWhole = count >= previousCount;
        for (int i = 0; i < count; i++)
        {
            ref readonly BaseResidual residual = ref residuals[i];
            tracks[i] = TrackOf(residual.Satellite, residual.Signal, hasCarrier: !double.IsNaN(residual.CarrierM));
            continuities[i] = tracks[i].Join(residual, tag, previousTag);
            isWhole &= !tracks[i].EndsHole || continuities[i] == Continuity.New;
        }

        return new EpochSignals(residuals, tracks.AsSpan(0, count), continuities.AsSpan(0, count), tag - previousTag, isWhole);
    }

    private SignalTrack TrackOf(SatelliteId satellite, SignalId signal, bool hasCarrier)
    {
        List<SignalTrack> known = tracksBySatellite[satellite.Index] ??= [];
        foreach (SignalTrack track in known)
        {
            if (track.Signal == signal && track.HasCarrier == hasCarrier)
            {
                return track;
            }
        }

        var added = new SignalTrack(signal, hasCarrier, smoothCode);
        known.Add(added);
        return added;
    }

    /// <summary>Notes the epoch's time in its tracks, and gives the holes that can be interpolated across.</summary>
    private static SignalHole[] CloseHoles(in EpochSignals signals, GpsTime trueTime)
    {
        List<SignalHole>? holes = null;
        for (int i = 0; i < signals.Count; i++)
        {
            SignalTrack track = signals.Tracks[i];
            bool runsOn = track.HasCarrier ? signals.IsUnbroken(i) : signals.Continuities[i] != Continuity.New;
            if (track.EndsHole && runsOn)
            {
                (holes ??= []).Add(new SignalHole(i, track.LastTime, track.IssueStepM));
            }

            track.LastTime = trueTime;
        }

        return holes?.ToArray() ?? [];
    }

    private void RemoveClock(Span<BaseResidual> residuals)
    {
        foreach (ref BaseResidual residual in residuals)
        {
            residual.CodeM += clock.CodeM;
            residual.CarrierM += clock.CarrierM;
        }
    }

    private ArraySegment<CorrectionFactor> MakeFactors(in EpochSignals signals)
    {
        Span<CorrectionFactor> factors = storage.Reserve(signals.Count);
        int first = 0;
        while (first < signals.Count)
        {
            int end = signals.EndOfSatellite(first);
            double ionosphereRate = IonosphereRate(signals, first, end);
            for (int i = first; i < end; i++)
            {
                ref readonly BaseResidual residual = ref signals.Residuals[i];
                SignalTrack track = signals.Tracks[i];
                double ionosphereStepM = ionosphereRate * track.ElapsedS * residual.WavelengthM * residual.WavelengthM;
                track.Steer(steeringM);
                factors[i] = track.Advance(residual, signals.Continuities[i], ionosphereStepM);
            }

            first = end;
        }

        return storage.Keep(signals.Count);
    }
}
