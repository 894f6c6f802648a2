namespace GnssDgps.Geodesy;

/// <summary>
/// The tectonic plates, as far as a regional frame's area reaches. The outlines are this project's own, good to a degree or so,
/// and only decide whether to warn.
/// </summary>
internal static class Plates
{
    /// <summary>Without Africa, Sicily, the Aegean and Anatolia.</summary>
    public static Region Eurasian { get; } = new(
        "Eurasian",
        [
            (36, -17), (35.95, -5.6), (36.3, -2), (37.6, 3), (38.3, 9), (38.5, 15.3), (37.7, 15.7), (39.5, 19), (40, 23), (40.4, 26),
            (40.8, 29), (41.1, 34), (39.9, 41), (85, 41), (85, 0), (79, 0), (71.5, -10), (67, -17),
        ]);

    /// <summary>Without Hawaii, the Caribbean, and California, which the Pacific plate drags along.</summary>
    public static Region NorthAmerican { get; } = new(
        "North American",
        [
            (23.5, -108.5), (31.5, -114.3), (35, -115), (37.5, -117.5), (40, -120.5), (42, -124.8), (48.5, -127), (51.7, -131.5),
            (54.5, -134), (58, -137.5), (58.5, -146), (54.5, -155), (51, -170), (50.5, -180), (52, -188), (54, -193), (87, -193),
            (87, -40), (20, -40), (19.7, -74), (19.2, -81), (15.8, -88), (14.9, -92), (18, -105),
        ]);

    /// <summary>Without Indonesia, New Guinea, New Zealand and Heard Island.</summary>
    public static Region Australian { get; } = new(
        "Australian",
        [
            (-8, 93), (-9, 105), (-10.8, 112), (-11.5, 120), (-10.5, 127), (-8.9, 132), (-9, 143), (-11, 146), (-13, 156), (-17, 165),
            (-23, 170), (-30, 172), (-38, 170), (-46, 165), (-53, 158), (-56, 150), (-50, 140), (-49, 115), (-43, 93),
        ]);
}
