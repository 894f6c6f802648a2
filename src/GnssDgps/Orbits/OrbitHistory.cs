using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>One satellite's ephemerides in time order, and the choice among them. Thread-safe.</summary>
internal sealed class OrbitHistory
{
    /// <summary>
    /// Successive ephemerides agree to metres; one this far from its neighbours is another satellite's or was decoded wrongly.
    /// </summary>
    private const double DisagreementM = 2000;

    /// <summary>Galileo, which sends the most, has some thirty valid at once.</summary>
    private const int MostCandidates = 256;

    private readonly SatelliteOrbit[] orbits;
    private readonly long[] referenceTimes;
    private readonly Verdict[] verdicts;
    private readonly Validity validity;

    /// <summary>For an unhealthy ephemeris that was later sent again as healthy, that record.</summary>
    private readonly Dictionary<SatelliteOrbit, SatelliteOrbit> recoveries = [];

    /// <summary>Of records with one reference time and issue, keeps one.</summary>
    public OrbitHistory(GnssSystem system, List<Ephemeris> records)
    {
        List<SatelliteOrbit> kept =
        [
            .. records.Select(record => new SatelliteOrbit(record)).GroupBy(orbit => (orbit.ReferenceTime, orbit.Issue)).Select(Choose),
        ];

        // Of several issues for one time, the last read comes first.
        kept.Reverse();
        orbits = [.. kept.OrderBy(orbit => orbit.ReferenceTime.Nanoseconds)];
        referenceTimes = Array.ConvertAll(orbits, orbit => orbit.ReferenceTime.Nanoseconds);
        verdicts = new Verdict[orbits.Length];

        // Galileo fits its orbits forward from the reference time; the others fit around it. The margin covers late and early uploads.
        validity = system switch
        {
            GnssSystem.Glonass => new Validity(BeforeS: 1860, AfterS: 1860),
            GnssSystem.Galileo => new Validity(BeforeS: 3600, AfterS: 14_400),
            _ => new Validity(BeforeS: 7500, AfterS: 7500),
        };
    }

    private enum Verdict : byte
    {
        Unchecked,
        Plausible,
        Bogus,
    }

    /// <summary>The ephemerides that <see cref="Select"/> has passed over because their neighbours contradict them.</summary>
    public IEnumerable<SatelliteOrbit> Rejected => orbits.Where((_, index) => verdicts[index] == Verdict.Bogus);

    /// <summary>The valid ephemeris nearest in time, healthy or not; with an <paramref name="issue"/>, only one of that issue.</summary>
    public SatelliteOrbit? Select(GpsTime time, int? issue)
    {
        int after = referenceTimes.AsSpan().BinarySearch(time.Nanoseconds);
        after = after < 0 ? ~after : after;
        int before = after - 1;
        double whole = validity.BeforeS * validity.AfterS * 1e9;
        while (true)
        {
            // The share of its validity that the next candidate on each side has used up, times both lengths to save dividing.
            double early = after < orbits.Length ? (referenceTimes[after] - time.Nanoseconds) * validity.AfterS : double.PositiveInfinity;
            double late = before >= 0 ? (time.Nanoseconds - referenceTimes[before]) * validity.BeforeS : double.PositiveInfinity;
            if ((early > whole && late > whole) || after - before > MostCandidates)
            {
                return null;
            }

            int index = early <= late ? after++ : before--;
            if ((issue is null || orbits[index].Issue == issue) && IsPlausible(index))
            {
                return orbits[index].IsHealthy ? orbits[index] : RecoveredOrSame(orbits[index], time);
            }
        }
    }

    private SatelliteOrbit RecoveredOrSame(SatelliteOrbit unhealthy, GpsTime time) =>
        recoveries.TryGetValue(unhealthy, out SatelliteOrbit? recovery) && time >= recovery.Ephemeris.TransmissionTime
            ? recovery
            : unhealthy;

    /// <summary>
    /// Galileo's I/NAV goes before its F/NAV. Then an unhealthy record wins whatever the order of reading, since a satellite is often
    /// faulty before it says so. It yields only to a healthy one that was sent after it, and only from that time on.
    /// </summary>
    private SatelliteOrbit Choose(IEnumerable<SatelliteOrbit> twins)
    {
        SatelliteOrbit[] all = [.. twins];
        if (Array.Exists(all, orbit => !orbit.IsGalileoFNav))
        {
            all = Array.FindAll(all, orbit => !orbit.IsGalileoFNav);
        }

        SatelliteOrbit[] unhealthy = Array.FindAll(all, orbit => !orbit.IsHealthy);
        if (unhealthy.Length == 0)
        {
            return all[0];
        }

        long lastFlagged = unhealthy.Max(orbit => orbit.Ephemeris.TransmissionTime?.Nanoseconds ?? long.MaxValue);
        IEnumerable<SatelliteOrbit> sentLater = all.Where(orbit => orbit.Ephemeris.TransmissionTime?.Nanoseconds > lastFlagged);
        if (sentLater.MinBy(orbit => orbit.Ephemeris.TransmissionTime?.Nanoseconds) is { } recovery)
        {
            recoveries[unhealthy[0]] = recovery;
        }

        return unhealthy[0];
    }

    private bool IsPlausible(int index)
    {
        if (verdicts[index] == Verdict.Unchecked)
        {
            verdicts[index] = IsOutvoted(index) ? Verdict.Bogus : Verdict.Plausible;
        }

        return verdicts[index] == Verdict.Plausible;
    }

    /// <summary>Whether a record agrees with none of its nearest neighbours while two of them agree with each other.</summary>
    private bool IsOutvoted(int index)
    {
        Span<int> disagreeing = stackalloc int[4];
        int count = 0;
        foreach (int other in (ReadOnlySpan<int>)[index - 1, index + 1, index - 2, index + 2])
        {
            if (!CanCompare(index, other))
            {
                continue;
            }

            if (Agree(index, other))
            {
                return false;
            }

            disagreeing[count++] = other;
        }

        return count >= 2 && Agree(disagreeing[0], disagreeing[1]);
    }

    /// <summary>Whether the other record exists and is near enough in time for the two to be compared halfway.</summary>
    private bool CanCompare(int index, int other) =>
        other >= 0 && other < orbits.Length && Math.Abs(orbits[other].ReferenceTime - orbits[index].ReferenceTime) <= 2 * validity.AfterS;

    private bool Agree(int first, int second)
    {
        double half = (orbits[second].ReferenceTime - orbits[first].ReferenceTime) / 2;
        return (orbits[first].Evaluate(half).Position - orbits[second].Evaluate(-half).Position).Length < DisagreementM;
    }

    /// <summary>How long before and after its reference time an ephemeris is used.</summary>
    private readonly record struct Validity(double BeforeS, double AfterS);
}
