namespace GnssDgps.Geodesy;

/// <summary>A realisation of the International Terrestrial Reference System.</summary>
/// <remarks>
/// The parameters are the IERS's, from the EPSG Geodetic Parameter Dataset v10.076 (IOGP), whose codes stand beside them.
/// </remarks>
/// <param name="Year">The year in its name.</param>
/// <param name="ToItrf2014">The way to ITRF2014, through which every conversion goes.</param>
internal sealed record Itrf(int Year, Helmert ToItrf2014)
{
    /// <summary>The rates that the realisations up to ITRF97 share, but for ITRF93.</summary>
    private static readonly HelmertParameters EarlyRates = new(-0.1, 0.5, 3.3, -0.12, 0, 0, -0.02);

    private static readonly Itrf[] All =
    [
        new(1988, new(2010, new(-25.4, 0.5, 154.8, -11.29, -0.1, 0, -0.26), EarlyRates)), // 8069
        new(1989, new(2010, new(-30.4, -35.5, 130.8, -8.19, 0, 0, -0.26), EarlyRates)), // 8070
        new(1990, new(2010, new(-25.4, -11.5, 92.8, -4.79, 0, 0, -0.26), EarlyRates)), // 8071
        new(1991, new(2010, new(-27.4, -15.5, 76.8, -4.49, 0, 0, -0.26), EarlyRates)), // 8072
        new(1992, new(2010, new(-15.4, -1.5, 70.8, -3.09, 0, 0, -0.26), EarlyRates)), // 8073
        new(1993, new(2010, new(50.4, -3.3, 60.2, -4.29, 2.81, 3.38, -0.4), new(2.8, 0.1, 2.5, -0.12, 0.11, 0.19, -0.07))), // 8074
        new(1994, new(2010, new(-7.4, 0.5, 62.8, -3.8, 0, 0, -0.26), EarlyRates)), // 8075
        new(1996, new(2010, new(-7.4, 0.5, 62.8, -3.8, 0, 0, -0.26), EarlyRates)), // 8076
        new(1997, new(2010, new(-7.4, 0.5, 62.8, -3.8, 0, 0, -0.26), EarlyRates)), // 8077
        new(2000, new(2010, new(-0.7, -1.2, 26.1, -2.12, 0, 0, 0), new(-0.1, -0.1, 1.9, -0.11, 0, 0, 0))), // 8078
        new(2005, new(2010, new(-2.6, -1.0, 2.3, -0.92, 0, 0, 0), new(-0.3, 0, 0.1, -0.03, 0, 0, 0))), // 8079
        new(2008, new(2010, new(-1.6, -1.9, -2.4, 0.02, 0, 0, 0), new(0, 0, 0.1, -0.03, 0, 0, 0))), // 7790
        new(2014, Helmert.Identity),
        new(2020, new(2015, new(-1.4, -0.9, 1.4, -0.42, 0, 0, 0), new(0, -0.1, 0.2, 0, 0, 0, 0))), // 9991, reversed
    ];

    /// <summary>What stands before the year in a name. SP3 has room for five characters, so ITRF2014 is also ITR14.</summary>
    private static readonly string[] Prefixes = ["ITRF", "ITR", "IGS", "IGb", "IGc"];

    public static Itrf OfYear(int year) => All.Single(each => each.Year == year);

    /// <summary>The realisation behind a frame's name, or null. An IGS frame shares origin, scale and axes with its ITRF.</summary>
    /// <param name="name">Such as <c>IGb14</c>, <c>ITR97</c>, <c>ITRF2020</c> or <c>WGS84</c>.</param>
    /// <param name="epochYear">The time of the coordinates, which tells the realisations of WGS 84 apart.</param>
    public static Itrf? Named(string name, double epochYear)
    {
        bool Is(string text) => name.Equals(text, StringComparison.OrdinalIgnoreCase);
        bool HasName(Itrf itrf, string prefix) =>
            Is(FormattableString.Invariant($"{prefix}{itrf.Year}")) || Is(FormattableString.Invariant($"{prefix}{itrf.Year % 100:D2}"));

        return Is(CoordinateFrame.Wgs84Name)
            ? OfYear(BehindWgs84(epochYear))
            : Array.Find(All, itrf => Array.Exists(Prefixes, prefix => HasName(itrf, prefix)));
    }

    /// <summary>Each realisation of WGS 84 is named after the GPS week in which it began, and is aligned with an ITRF.</summary>
    private static int BehindWgs84(double epochYear) => epochYear switch
    {
        < 1996.74 => 1992, // G730
        < 2002.05 => 1994, // G873
        < 2012.10 => 2000, // G1150
        < 2021.01 => 2008, // G1674 and G1762
        < 2024.02 => 2014, // G2139
        _ => 2020, // G2296
    };
}
