using System.Text;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Planning;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Tests.Planning;

/// <summary>Invented almanacs of circular orbits. At the week's start, PRN 1 is overhead at latitude and longitude 0.</summary>
internal static class Almanacs
{
    public const int Count = 24;

    public static PlanOptions Options =>
        new(new Geodetic(0, 0, 0).ToEcef(), GpsTime.FromWeek(2148, 0)) { Duration = TimeSpan.FromHours(3) };

    public static string Yuma(int unhealthyPrn = 0, int week = 100) => string.Concat(Enumerable.Range(1, Count).Select(prn => Invariant($"""
        ******** Week {week} almanac for PRN-{prn:00} ********
        ID:                         {prn:00}
        Health:                     {(prn == unhealthyPrn ? 63 : 0):000}
        Eccentricity:               0.0
        Time of Applicability(s):   0.0000
        Orbital InclinationRad(rad):   {0.31 * Math.PI}
        Rate of Right Ascen(r/s):   0.0
        SQRT(A)  (m 1/2):           5153.6
        Right Ascen at Week(rad):   {Node(prn) * Math.PI}
        Argument of Perigee(rad):   0.0
        Mean Anom(rad):             {Anomaly(prn) * Math.PI}
        Af0(s):                     0.0
        Af1(s/s):                   0.0
        week:                       {week}


        """)));

    public static string Sem() => "24 TEST.ALM\n100 0\n" + string.Concat(Enumerable.Range(1, Count).Select(prn =>
        Invariant($"\n{prn}\n50\n0\n0.0 0.01 0.0\n5153.6 {Node(prn)} 0.0\n{Anomaly(prn)} 0.0 0.0\n0\n11\n")));

    public static SkyPlan Plan(string text, PlanOptions? options = null) => Plan(Encoding.UTF8.GetBytes(text), options);

    public static SkyPlan Plan(byte[] bytes, PlanOptions? options = null) =>
        SkyPlan.Compute([InputSource.FromStream(new MemoryStream(bytes), "test.alm")], options ?? Options);

    private static double Node(int prn) => (prn - 1) / 4 / 3.0;

    private static double Anomaly(int prn) => ((prn - 1) % 4 / 2.0) + ((prn - 1) / 4 / 12.0);
}
