using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing.Mending;

/// <summary>
/// Mends carrier phases and Doppler shifts that a converter wrote with the wrong sign. In RINEX the phase grows with the pseudorange,
/// and the Doppler shift is positive while that falls.
/// </summary>
internal static class SignRepair
{
    /// <summary>Pairs of successive epochs that are tested.</summary>
    private const int SamplePairs = 12;

    /// <summary>Over a longer step a Doppler shift says too little about the change in range.</summary>
    private const double LongestStepS = 120;

    /// <summary>A pseudorange that changes by less than this may do so by noise.</summary>
    private const double LeastChangeM = 10;

    /// <summary>A signal is reversed if this many changes say so, and this many times as many as say otherwise.</summary>
    private const int FewestVotes = 4;

    /// <summary>Gives the recording with each reversed signal mended, and warns of it.</summary>
    public static Recording Mend(Job job, Recording recording, IReadOnlyList<ObservationEpoch> relevant, string role)
    {
        var votes = new Dictionary<Quantity, Votes>();
        foreach (int index in Sampling.Evenly([.. Enumerable.Range(1, Math.Max(relevant.Count - 1, 0))], SamplePairs))
        {
            Vote(relevant[index - 1], relevant[index], votes);
        }

        HashSet<Quantity> reversed = [.. votes.Where(each => each.Value.SaysReversed).Select(each => each.Key)];
        if (reversed.Count == 0)
        {
            return recording;
        }

        foreach (IGrouping<bool, Quantity> kind in reversed.GroupBy(quantity => quantity.IsDoppler))
        {
            string signals = string.Join(", ", kind.Select(each => $"{each.System.Name()} {each.Signal}").Order());
            job.Warn(
                DiagnosticCode.SignReversed,
                $"The {role}'s {(kind.Key ? "Doppler shift" : "carrier phase")} has the wrong sign: it runs against the pseudorange on "
                + $"{signals}. It was reversed. Check the program that wrote the file.");
        }

        IEnumerable<ObservationEpoch> epochs = recording.Epochs.Select(epoch => Reverse(epoch, reversed));
        return new Recording(recording.Name, recording.Station, epochs) { Events = recording.Events };
    }

    private static void Vote(ObservationEpoch before, ObservationEpoch after, Dictionary<Quantity, Votes> votes)
    {
        double stepS = after.Time - before.Time;
        List<Change> changes = stepS <= LongestStepS ? Changes(before, after, stepS) : [];

        // Clock steps may be in one kind of measurement alone, so each change is taken against that of the same signal's last satellite.
        var previous = new Dictionary<(GnssSystem, SignalId), Change>();
        foreach (Change change in changes)
        {
            if (previous.TryGetValue((change.System, change.Signal), out Change other))
            {
                double codeM = change.CodeM - other.CodeM;
                Count(votes, new Quantity(change.System, change.Signal, IsDoppler: false), codeM, change.CarrierM - other.CarrierM);
                Count(votes, new Quantity(change.System, change.Signal, IsDoppler: true), codeM, change.DopplerM - other.DopplerM);
            }

            previous[(change.System, change.Signal)] = change;
        }
    }

    private static void Count(Dictionary<Quantity, Votes> votes, Quantity quantity, double codeM, double otherM)
    {
        bool isComparable = Math.Abs(codeM) > LeastChangeM && Math.Abs(Math.Abs(otherM / codeM) - 1) < 0.5;
        if (isComparable)
        {
            Votes known = votes.GetValueOrDefault(quantity);
            votes[quantity] = otherM * codeM < 0 ? known with { Against = known.Against + 1 } : known with { With = known.With + 1 };
        }
    }

    private static List<Change> Changes(ObservationEpoch before, ObservationEpoch after, double stepS)
    {
        var changes = new List<Change>(after.Observations.Length);
        ReadOnlySpan<Observation> earlier = before.Observations;
        foreach (ref readonly Observation now in after.Observations)
        {
            // GLONASS channels differ by a third of a percent, which does not matter to a sign.
            double wavelengthM = Wgs84.SpeedOfLightMps / Carriers.FrequencyHz(now.Satellite.System, now.Signal.Band, glonassChannel: 0);
            foreach (ref readonly Observation then in earlier)
            {
                if (then.Satellite == now.Satellite && then.Signal == now.Signal)
                {
                    double carrierM = (now.CarrierPhaseCycles - then.CarrierPhaseCycles) * wavelengthM;
                    double dopplerM = -(now.DopplerHz + then.DopplerHz) / 2 * wavelengthM * stepS;
                    changes.Add(new Change(now.Satellite.System, now.Signal, now.PseudorangeM - then.PseudorangeM, carrierM, dopplerM));
                    break;
                }
            }
        }

        return changes;
    }

    private static ObservationEpoch Reverse(ObservationEpoch epoch, HashSet<Quantity> reversed)
    {
        Observation[] all = epoch.Observations.ToArray();
        foreach (ref Observation observation in all.AsSpan())
        {
            var carrier = new Quantity(observation.Satellite.System, observation.Signal, IsDoppler: false);
            if (reversed.Contains(carrier))
            {
                observation = observation with { CarrierPhaseCycles = -observation.CarrierPhaseCycles };
            }

            if (reversed.Contains(carrier with { IsDoppler = true }))
            {
                observation = observation with { DopplerHz = -observation.DopplerHz };
            }
        }

        return epoch.With(epoch.Time, all);
    }

    /// <summary>One signal's carrier phase, or its Doppler shift.</summary>
    private readonly record struct Quantity(GnssSystem System, SignalId Signal, bool IsDoppler);

    /// <summary>How much one range grew from an epoch to the next, by each kind of measurement.</summary>
    private readonly record struct Change(GnssSystem System, SignalId Signal, double CodeM, double CarrierM, double DopplerM);

    /// <summary>How many changes ran with the pseudorange's, and how many against it.</summary>
    private readonly record struct Votes(int With, int Against)
    {
        public bool SaysReversed => Against >= FewestVotes * Math.Max(With, 1);
    }
}
