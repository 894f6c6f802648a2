using GnssDgps.Observations;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Positioning.Linearising;

/// <summary>
/// With no base, nothing cancels the ionosphere. This replaces each satellite's rows by one: the combination of two bands that is free
/// of it. The geometry-free combination is lost with that, so its jumps are first flagged as losses of lock.
/// </summary>
internal sealed class IonosphereFree
{
    /// <summary>The combination serves a track in which half of the epochs have it on this many satellites.</summary>
    private const int FewestSatellites = 5;

    /// <summary>Bands nearer to each other than this would multiply the noise more than sixfold.</summary>
    private const double LeastSeparationHz = 200e6;

    /// <summary>The smallest slip that matters, of one cycle in both bands, moves the geometry-free carrier by 5.4 cm.</summary>
    private const double LeastJumpM = 0.035;

    /// <summary>In a disturbed ionosphere a jump must also be this many times the satellite's recent ones.</summary>
    private const double JumpSigmas = 6;

    /// <summary>A rising satellite is expected to have steps of this size.</summary>
    private const double FirstStepM = 0.03;

    /// <summary>The recent steps are the last ten or so.</summary>
    private const double AdaptationPerEpoch = 0.1;

    /// <summary>The ionosphere's rate predicts nothing over a longer gap.</summary>
    private const double LongestGapS = 120;

    private readonly GeometryFree?[] latestBySatellite = new GeometryFree?[SatelliteId.IndexCount];

    /// <summary>Whether a track has two bands on enough satellites.</summary>
    public static bool Serves(RoverEpoch[] track)
    {
        RoverEpoch[] corrected = Array.FindAll(track, epoch => epoch.Signals.Count > 0);
        return 2 * corrected.Count(epoch => CountCombinations(epoch) >= FewestSatellites) >= Math.Max(corrected.Length, 1);
    }

    /// <summary>Combines the rows of all epochs, in which a satellite with one band is left without any.</summary>
    public static void Combine(RoverEpoch[] track) => Array.ForEach(track, new IonosphereFree().Combine);

    private static int CountCombinations(RoverEpoch epoch)
    {
        int count = 0;
        for (Span<SignalRow> rest = epoch.Signals; !rest.IsEmpty;)
        {
            Span<SignalRow> bands = TakeSatellite(ref rest);
            count += FindBands(epoch.Satellites[bands[0].SatelliteIndex], bands) is null ? 0 : 1;
        }

        return count;
    }

    private static Span<SignalRow> TakeSatellite(scoped ref Span<SignalRow> rest)
    {
        int count = 1;
        while (count < rest.Length && rest[count].SatelliteIndex == rest[0].SatelliteIndex)
        {
            count++;
        }

        Span<SignalRow> bands = rest[..count];
        rest = rest[count..];
        return bands;
    }

    private static double FrequencyHz(in SatelliteResult satellite, in SignalRow row) =>
        Carriers.FrequencyHz(satellite.Satellite.System, row.Signal.Band, satellite.Channel);

    /// <summary>
    /// The index of the band to combine with the preferred one: the first that is far enough, and has a carrier if any has.
    /// </summary>
    private static int? FindBands(in SatelliteResult satellite, ReadOnlySpan<SignalRow> bands)
    {
        int? withoutCarrier = null;
        for (int i = 1; i < bands.Length; i++)
        {
            if (FrequencyHz(satellite, bands[0]) - FrequencyHz(satellite, bands[i]) >= LeastSeparationHz)
            {
                if (bands[i].HasCarrier)
                {
                    return i;
                }

                withoutCarrier ??= i;
            }
        }

        return withoutCarrier;
    }

    private void Combine(RoverEpoch epoch)
    {
        Span<SignalRow> rows = epoch.Signals;
        int count = 0;
        for (Span<SignalRow> rest = rows; !rest.IsEmpty;)
        {
            Span<SignalRow> bands = TakeSatellite(ref rest);
            ref SatelliteResult satellite = ref epoch.Satellites[bands[0].SatelliteIndex];
            if (FindBands(satellite, bands) is int lower)
            {
                rows[count++] = Combine(satellite, bands[0], bands[lower], epoch.Solution.TimeTag);
            }
            else
            {
                satellite = satellite with { Uncorrected = SatelliteStatus.NoCommonSignal };
            }
        }

        epoch.Signals = epoch.Signals[..count];
    }

    private SignalRow Combine(in SatelliteResult satellite, SignalRow upper, SignalRow lower, GpsTime time)
    {
        double share = Carriers.IonosphereFreeShare(FrequencyHz(satellite, upper), FrequencyHz(satellite, lower));
        SignalRow combined = upper;
        combined.BaseSignal = lower.Signal;
        combined.CarrierM = double.Lerp(lower.CarrierM, upper.CarrierM, share);
        combined.CodeM = (float)double.Lerp(lower.CodeM, upper.CodeM, share);
        combined.RawCodeM = combined.CodeM;
        combined.CorrectionSigmaM = 0;
        combined.Flags |= lower.Flags;
        if (combined.HasCarrier && Jumps(satellite.Satellite, lower.Signal, upper.CarrierM - lower.CarrierM, time))
        {
            combined.Flags |= SignalFlags.RoverLostLock;
        }

        return combined;
    }

    /// <summary>Whether the geometry-free carrier is far from where its last rate would have taken it.</summary>
    private bool Jumps(SatelliteId satellite, SignalId lower, double valueM, GpsTime time)
    {
        ref GeometryFree? latest = ref latestBySatellite[satellite.Index];
        if (latest is not { } before || before.Lower != lower || time - before.Time > LongestGapS)
        {
            latest = new GeometryFree(time, lower, valueM, RateMps: 0, FirstStepM * FirstStepM);
            return false;
        }

        double elapsedS = time - before.Time;
        double stepM = valueM - before.ValueM - (before.RateMps * elapsedS);
        double limitM = Math.Max(LeastJumpM, JumpSigmas * Math.Sqrt(before.SquareM2));
        bool jumps = Math.Abs(stepM) > limitM;
        double squareM2 = double.Lerp(before.SquareM2, Math.Min(stepM * stepM, limitM * limitM), AdaptationPerEpoch);

        // Half of each step goes into the rate, which keeps most of the noise out of it.
        double rateMps = jumps ? before.RateMps : before.RateMps + (stepM / elapsedS / 2);
        latest = new GeometryFree(time, lower, valueM, rateMps, squareM2);
        return jumps;
    }

    /// <summary>A satellite's geometry-free carrier as last seen, with the mean square of its recent steps.</summary>
    private readonly record struct GeometryFree(GpsTime Time, SignalId Lower, double ValueM, double RateMps, double SquareM2);
}
