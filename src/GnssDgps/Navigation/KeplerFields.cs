using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>The numbers of a Keplerian ephemeris, in the units of <see cref="KeplerEphemeris"/>. Their order means nothing.</summary>
internal enum Kepler
{
    /// <summary>The week as the message numbers it.</summary>
    Week,

    /// <summary>When the message was sent; like toc and toe, in seconds of its own system's week.</summary>
    Sent,
    Toc, Af0, Af1, Af2,
    Toe, RootA, Eccentricity, M0, DeltaN, Perigee, I0, IDot, Omega0, OmegaDot,
    Cuc, Cus, Crc, Crs, Cic, Cis,
    GroupDelay, SecondGroupDelay,
    Issue, IssueOfClock, Health, Accuracy, Sources, L2PFlag, FitInterval,
}

/// <summary>A Keplerian ephemeris as a message or file states it. Every format's ephemerides are checked and dated here.</summary>
internal sealed class KeplerFields
{
    /// <summary>A full turn in radians, rounded up.</summary>
    private const double AngleBound = 7;

    private readonly double[] values = new double[(int)Kepler.FitInterval + 1];

    /// <summary>A field that the system does not have stays zero.</summary>
    public ref double this[Kepler field] => ref values[(int)field];

    /// <summary>Whether the two are the same but for when they were sent.</summary>
    public bool Repeats(KeplerFields other)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (i != (int)Kepler.Sent && values[i] != other.values[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The name of a field that no satellite could have sent, or null. The bounds are wider than any message can carry.</summary>
    public string? FindImpossible() =>
        Exceeds(0.1, Kepler.Af0) || Exceeds(1e-6, Kepler.Af1) || Exceeds(1e-9, Kepler.Af2) ? "clock"
        : this[Kepler.RootA] is < 4500 or > 7000 ? "semi-major axis"
        : this[Kepler.Eccentricity] is < 0 or > 0.5 ? "eccentricity"
        : Exceeds(AngleBound, Kepler.M0, Kepler.Omega0, Kepler.I0, Kepler.Perigee) ? "angle"
        : Exceeds(1e-5, Kepler.DeltaN, Kepler.OmegaDot, Kepler.IDot) ? "angular rate"
        : Exceeds(1e-3, Kepler.Cuc, Kepler.Cus, Kepler.Cic, Kepler.Cis) || Exceeds(1e4, Kepler.Crs, Kepler.Crc) ? "harmonic correction"
        : this[Kepler.Toe] is < 0 or > GpsTime.SecondsPerWeek ? "reference time"
        : Exceeds(1e-5, Kepler.GroupDelay, Kepler.SecondGroupDelay) ? "group delay"
        : Exceeds(int.MaxValue, Kepler.Issue, Kepler.Health, Kepler.IssueOfClock) ? "issue of data or health"
        : null;

    /// <summary>Sources disagree on the week field (rolled over, or that of transmission), so the week comes from the caller.</summary>
    /// <param name="satellite">Whose ephemeris it is.</param>
    /// <param name="clockReading">toc with its date, as the system's own clock reads.</param>
    public KeplerEphemeris ToEphemeris(SatelliteId satellite, GpsTime clockReading)
    {
        int toGpsS = satellite.System == GnssSystem.BeiDou ? LeapSeconds.GpsMinusBeiDouSeconds : 0;
        return new KeplerEphemeris
        {
            Satellite = satellite,
            ClockTime = clockReading.AddSeconds(toGpsS),
            ReferenceTime = clockReading.NearestWith(this[Kepler.Toe]).AddSeconds(toGpsS),
            TransmissionTime = BroadcastValues.Transmission(clockReading, this[Kepler.Sent], GpsTime.SecondsPerWeek)?.AddSeconds(toGpsS),
            ClockBiasS = this[Kepler.Af0],
            ClockDrift = this[Kepler.Af1],
            ClockDriftRate = this[Kepler.Af2],
            RootSemiMajorAxis = this[Kepler.RootA],
            Eccentricity = this[Kepler.Eccentricity],
            MeanAnomalyRad = this[Kepler.M0],
            MeanMotionDifferenceRadPerS = this[Kepler.DeltaN],
            ArgumentOfPerigeeRad = this[Kepler.Perigee],
            InclinationRad = this[Kepler.I0],
            InclinationRateRadPerS = this[Kepler.IDot],
            AscendingNodeRad = this[Kepler.Omega0],
            AscendingNodeRateRadPerS = this[Kepler.OmegaDot],
            Cuc = this[Kepler.Cuc],
            Cus = this[Kepler.Cus],
            Crc = this[Kepler.Crc],
            Crs = this[Kepler.Crs],
            Cic = this[Kepler.Cic],
            Cis = this[Kepler.Cis],
            GroupDelayS = this[Kepler.GroupDelay],
            SecondGroupDelayS = this[Kepler.SecondGroupDelay],
            IssueOfData = (int)this[Kepler.Issue],
            IssueOfClock = (int)this[Kepler.IssueOfClock],
            Health = (int)this[Kepler.Health],
            AccuracyM = this[Kepler.Accuracy],
            DataSources = (int)this[Kepler.Sources],
            L2PDataFlag = (int)this[Kepler.L2PFlag],
            FitInterval = this[Kepler.FitInterval],
        };
    }

    private bool Exceeds(double bound, params ReadOnlySpan<Kepler> fields)
    {
        foreach (Kepler field in fields)
        {
            if (Math.Abs(this[field]) > bound)
            {
                return true;
            }
        }

        return false;
    }
}
