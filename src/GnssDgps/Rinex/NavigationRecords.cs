using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Rinex;

/// <summary>Names the numbers of a navigation record (RINEX 3.05). Each line has four places, and the time tag takes the first.</summary>
internal static class NavigationRecords
{
    /// <summary>The place of Δτn, on the line that RINEX 3.05 added for GLONASS.</summary>
    public const int GlonassGroupDelayPlace = 17;

    /// <summary>The message holds up to 14 ns. More is a writer's mark for an unknown value, such as 0.999999999999E+09.</summary>
    private const double LargestGlonassGroupDelayS = 1e-6;

    /// <summary>The first five lines after the time tag, which all Keplerian systems share, and the first place of the sixth.</summary>
    private static ReadOnlySpan<Kepler> ClockAndOrbit =>
    [
        Kepler.Af0, Kepler.Af1, Kepler.Af2,
        Kepler.Issue, Kepler.Crs, Kepler.DeltaN, Kepler.M0,
        Kepler.Cuc, Kepler.Eccentricity, Kepler.Cus, Kepler.RootA,
        Kepler.Toe, Kepler.Cic, Kepler.Omega0, Kepler.Cis,
        Kepler.I0, Kepler.Crc, Kepler.Perigee, Kepler.OmegaDot,
        Kepler.IDot,
    ];

    // The rest of each system's record; null is a spare place.
    private static readonly Kepler?[] GpsRest =
    [
        Kepler.Sources, Kepler.Week, Kepler.L2PFlag,
        Kepler.Accuracy, Kepler.Health, Kepler.GroupDelay, Kepler.IssueOfClock,
        Kepler.Sent, Kepler.FitInterval,
    ];

    private static readonly Kepler?[] GalileoRest =
    [
        Kepler.Sources, Kepler.Week, null,
        Kepler.Accuracy, Kepler.Health, Kepler.GroupDelay, Kepler.SecondGroupDelay,
        Kepler.Sent,
    ];

    private static readonly Kepler?[] BeiDouRest =
    [
        null, Kepler.Week, null,
        Kepler.Accuracy, Kepler.Health, Kepler.GroupDelay, Kepler.SecondGroupDelay,
        Kepler.Sent, Kepler.IssueOfClock,
    ];

    public static KeplerFields ToKepler(GnssSystem system, ReadOnlySpan<double> record)
    {
        var fields = new KeplerFields();
        int place = 1;
        foreach (Kepler field in ClockAndOrbit)
        {
            fields[field] = record[place++];
        }

        foreach (Kepler? field in system switch { GnssSystem.Galileo => GalileoRest, GnssSystem.BeiDou => BeiDouRest, _ => GpsRest })
        {
            if (field is Kepler used)
            {
                fields[used] = record[place];
            }

            place++;
        }

        return fields;
    }

    /// <summary>After the clock's line, each line holds one axis and one number more.</summary>
    public static GlonassFields ToGlonass(ReadOnlySpan<double> record)
    {
        ReadOnlySpan<double> clock = record[..4];
        ReadOnlySpan<double> x = record[4..8];
        ReadOnlySpan<double> y = record[8..12];
        ReadOnlySpan<double> z = record[12..16];
        double groupDelayS = record[GlonassGroupDelayPlace];
        return new GlonassFields(Axis(x), Axis(y), Axis(z))
        {
            ClockBiasS = clock[1],
            ClockDrift = clock[2],
            GroupDelayS = Math.Abs(groupDelayS) <= LargestGlonassGroupDelayS ? groupDelayS : null,

            // It counts from the start of the UTC day in RINEX 2 and of the week in RINEX 3.
            FrameTimeUtcS = clock[3],
            Health = (int)x[3],

            // Some writers print a negative channel as an unsigned byte.
            Channel = (int)(y[3] is >= 128 and < 256 ? y[3] - 256 : y[3]),
            AgeDays = (int)z[3],
        };
    }

    private static GlonassAxis Axis(ReadOnlySpan<double> line) => new(line[0], line[1], line[2]);
}
