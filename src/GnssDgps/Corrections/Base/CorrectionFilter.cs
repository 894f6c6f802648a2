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

    /// <summary>Counts the epochs, and skips a number at a long gap, so that no signal seems to continue across it.</summary>
    private long epochNumber;

    /// <summary>The corrections of the next epoch, or null where it has no residual. The residuals are changed.</summary>
    public EpochCorrections? Next(GpsTime tag, Ecef antenna, Span<BaseResidual> residuals)
    {
        if (residuals.IsEmpty)
        {
            return null;
        }

        double elapsedS = tag - previousTag;
        previousTag = tag;
        epochNumber += elapsedS is > 0 and <= BaseTuning.LongestGapS ? 1 : 2;

        EpochSignals signals = JoinToTracks(residuals, elapsedS);
        double steeringM = clock.Advance(signals);
        RemoveClock(residuals);
        GpsTime trueTime = tag.AddSeconds(-clock.CodeM / Wgs84.SpeedOfLightMps);
        return new EpochCorrections(trueTime, MakeFactors(signals, steeringM))
        {
            IncludesAtmosphere = includesAtmosphere,
            BaseAntenna = antenna,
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
    /// The growth of one satellite's ionospheric delay per squared wavelength, from the geometry-free combination of its two unbroken
    /// carriers that are furthest apart in frequency. NaN where it has no such pair.
    /// </summary>
    private static double IonosphereStepPerSquareM(in EpochSignals signals, int first, int end)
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

        double geometryFreeStepM = signals.CarrierStepM(longest) - signals.CarrierStepM(shortest);
        return geometryFreeStepM / ((longestM * longestM) - (shortestM * shortestM));
    }

    /// <summary>Finds each residual's track, brings that to the epoch's ephemeris, and notes what the receiver says of its lock.</summary>
    private EpochSignals JoinToTracks(Span<BaseResidual> residuals, double elapsedS)
    {
        int count = residuals.Length;
        if (tracks.Length < count)
        {
            tracks = new SignalTrack[2 * count];
            continuities = new Continuity[2 * count];
        }

        for (int i = 0; i < count; i++)
        {
            ref readonly BaseResidual residual = ref residuals[i];
            SignalTrack track = TrackOf(residual.Satellite, residual.Signal);
            track.ChangeEphemeris(residual.IssueStepM);
            tracks[i] = track;
            continuities[i] = ReportedContinuity(track, residual);
            track.LastSeen = epochNumber;
        }

        return new EpochSignals(residuals, tracks.AsSpan(0, count), continuities.AsSpan(0, count), elapsedS);
    }

    private SignalTrack TrackOf(SatelliteId satellite, SignalId signal)
    {
        List<SignalTrack> known = tracksBySatellite[satellite.Index] ??= [];
        foreach (SignalTrack track in known)
        {
            if (track.Signal == signal)
            {
                return track;
            }
        }

        var added = new SignalTrack(signal, smoothCode);
        known.Add(added);
        return added;
    }

    private Continuity ReportedContinuity(SignalTrack track, in BaseResidual residual)
    {
        if (track.LastSeen != epochNumber - 1)
        {
            return Continuity.New;
        }

        return track.KeptLock(residual) ? Continuity.Unbroken : Continuity.CodeOnly;
    }

    private void RemoveClock(Span<BaseResidual> residuals)
    {
        foreach (ref BaseResidual residual in residuals)
        {
            residual.CodeM += clock.CodeM;
            residual.CarrierM += clock.CarrierM;
        }
    }

    private ArraySegment<CorrectionFactor> MakeFactors(in EpochSignals signals, double steeringM)
    {
        Span<CorrectionFactor> factors = storage.Reserve(signals.Count);
        int first = 0;
        while (first < signals.Count)
        {
            int end = signals.EndOfSatellite(first);
            double ionosphereStepPerSquareM = IonosphereStepPerSquareM(signals, first, end);
            for (int i = first; i < end; i++)
            {
                ref readonly BaseResidual residual = ref signals.Residuals[i];
                double ionosphereStepM = ionosphereStepPerSquareM * residual.WavelengthM * residual.WavelengthM;
                SignalTrack track = signals.Tracks[i];
                track.Steer(steeringM);
                factors[i] = track.Advance(residual, signals.Continuities[i], signals.ElapsedS, ionosphereStepM);
            }

            first = end;
        }

        return storage.Keep(signals.Count);
    }
}
