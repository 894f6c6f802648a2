using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>The names under which the IGS publishes a day's products, for telling users which files to fetch.</summary>
internal static class IgsNames
{
    /// <summary>From this GPS week on, which began on 27 November 2022, the products have long names and are in IGS20.</summary>
    private const int FirstLongWeek = 2238;

    /// <summary>The first weeks of IGS14 (29 January 2017) and of IGS08 (17 April 2011).</summary>
    private const int FirstIgs14Week = 1934;
    private const int FirstIgs08Week = 1632;

    /// <summary>The final orbits of the day of an instant.</summary>
    public static string Orbits(GpsTime time) => Name(time, "FIN", "15M_ORB.SP3", "igs", "sp3");

    /// <summary>The rapid orbits, which appear within two days where the final take up to three weeks.</summary>
    public static string RapidOrbits(GpsTime time) => Name(time, "RAP", "15M_ORB.SP3", "igr", "sp3");

    /// <summary>The final 30 s clocks.</summary>
    public static string Clocks(GpsTime time) => Name(time, "FIN", "30S_CLK.CLK", "igs", "clk_30s");

    /// <summary>The antenna calibrations that go with the products of an instant.</summary>
    public static string Antennas(GpsTime time) => time.Week switch
    {
        >= FirstLongWeek => "igs20.atx",
        >= FirstIgs14Week => "igs14.atx",
        >= FirstIgs08Week => "igs08.atx",
        _ => "igs05.atx",
    };

    private static string Name(GpsTime time, string solution, string content, string shortPrefix, string shortExtension)
    {
        int dayOfWeek = (int)(time.SecondsOfWeek / GpsTime.SecondsPerDay);
        DateTime day = new DateTime(1980, 1, 6).AddDays((7 * time.Week) + dayOfWeek);
        return time.Week >= FirstLongWeek
            ? Invariant($"IGS0OPS{solution}_{day.Year}{day.DayOfYear:000}0000_01D_{content}.gz")
            : Invariant($"{shortPrefix}{time.Week:0000}{dayOfWeek}.{shortExtension}.Z");
    }
}
