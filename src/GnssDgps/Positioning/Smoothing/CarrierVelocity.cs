using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Velocity from time-differenced carrier phase, which is the slope of the smoothed track. It is far less noisy than Doppler but blurs
/// sharp manoeuvres, so each epoch takes whichever has the smaller error. The blur shows in how far two slopes of different width differ.
/// </summary>
internal static class CarrierVelocity
{
    private const int WideEpochs = 5;
    private const int NarrowEpochs = 3;

    /// <summary>The share of the variance of an epoch's own error that does not last to the next; a judgement.</summary>
    private const double FleetingShare = 0.3;

    /// <summary>With no Doppler to fall back on, a slope worse than this is withheld.</summary>
    private const double WorstSigmaMps = 1;

    /// <summary>Motion between the epochs, such as vibration, shows only as a disagreement with Doppler beyond this many sigma.</summary>
    private const double DopplerAgreementSigmas = 4;

    /// <summary>Replaces one epoch's Doppler velocity if the slope is better.</summary>
    public static void Improve(RoverEpoch[] track, int index)
    {
        RoverEpoch epoch = track[index];
        ReadOnlySpan<RoverEpoch> neighbours = Neighbours(track, index, out int place);
        if (neighbours.Length < WideEpochs)
        {
            return;
        }

        Slope wide = SlopeAt(epoch, Around(neighbours, place, WideEpochs));
        Slope narrow = SlopeAt(epoch, Around(neighbours, place, NarrowEpochs));
        Enu blurMps = wide.VelocityMps - narrow.VelocityMps;
        double variance = wide.Variance + blurMps.Dot(blurMps);

        Enu fromDopplerMps = wide.VelocityMps - (epoch.Solution.Velocity ?? wide.VelocityMps);
        bool isBetter = variance < Math.Min(epoch.VelocityVariance, WorstSigmaMps * WorstSigmaMps);
        bool agrees = fromDopplerMps.Length < DopplerAgreementSigmas * Math.Sqrt(variance + epoch.VelocityVariance);
        if (isBetter && agrees)
        {
            epoch.Solution.Velocity = wide.VelocityMps;
            epoch.VelocityVariance = variance;
        }
    }

    /// <summary>The epochs near one that share its carrier segment, and its place among them; none if it has no segment.</summary>
    private static ReadOnlySpan<RoverEpoch> Neighbours(RoverEpoch[] track, int index, out int place)
    {
        place = 0;
        if (track[index].CarrierSegment is not int segment)
        {
            return [];
        }

        int first = index;
        while (first > 0 && index - first < WideEpochs - 1 && track[first - 1].CarrierSegment == segment)
        {
            first--;
        }

        int last = index;
        while (last < track.Length - 1 && last - index < WideEpochs - 1 && track[last + 1].CarrierSegment == segment)
        {
            last++;
        }

        place = index - first;
        return track.AsSpan(first..(last + 1));
    }

    /// <summary>So many epochs, centred on one as far as the ends allow.</summary>
    private static ReadOnlySpan<RoverEpoch> Around(ReadOnlySpan<RoverEpoch> epochs, int place, int count) =>
        epochs.Slice(Math.Clamp(place - (count / 2), 0, epochs.Length - count), count);

    /// <summary>The derivative at one epoch of the polynomial through several, by Lagrange's formula.</summary>
    private static Slope SlopeAt(RoverEpoch centre, ReadOnlySpan<RoverEpoch> epochs)
    {
        Span<double> timesS = stackalloc double[epochs.Length];
        for (int i = 0; i < epochs.Length; i++)
        {
            timesS[i] = epochs[i].Solution.Time - centre.Solution.Time;
        }

        Ecef velocityMps = default;
        double variance = 0;
        double centreFactor = 0;
        for (int i = 0; i < epochs.Length; i++)
        {
            if (epochs[i] == centre)
            {
                continue;
            }

            double factor = 1 / timesS[i];
            for (int j = 0; j < epochs.Length; j++)
            {
                if (j != i && epochs[j] != centre)
                {
                    factor *= timesS[j] / (timesS[j] - timesS[i]);
                }
            }

            velocityMps += (epochs[i].Position - centre.Position) * factor;
            variance += factor * factor * epochs[i].CarrierVariance;
            centreFactor -= factor;
        }

        variance += centreFactor * centreFactor * centre.CarrierVariance;
        return new Slope(centre.Frame.ToEnu(velocityMps), FleetingShare * variance);
    }

    /// <summary>A velocity and the variance of its noise, summed over the axes.</summary>
    private readonly record struct Slope(Enu VelocityMps, double Variance);
}
