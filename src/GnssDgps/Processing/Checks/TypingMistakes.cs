using GnssDgps.Geodesy;

namespace GnssDgps.Processing.Checks;

/// <summary>The common ways to mistype a position.</summary>
internal static class TypingMistakes
{
    /// <summary>Working values: undoing a mistake must land this near, or within a part of the error if that was rounded.</summary>
    private const double NearM = 200;
    private const double NearOneIn = 200;

    private const double MetresPerFoot = 0.3048;

    /// <summary>A sentence on the mistake whose undoing brings the stated position to the solved one; null if none does.</summary>
    public static string? Explain(Ecef stated, Ecef solved)
    {
        (double latitude, double longitude, double height) = stated.ToGeodetic();
        Mistake[] mistakes =
        [
            new(stated with { Y = -stated.Y }, "The longitude (or Y) has the wrong sign: west is negative."),
            new(stated with { Z = -stated.Z }, "The latitude (or Z) has the wrong sign: south is negative."),
            new(stated with { X = -stated.X }, "X has the wrong sign."),
            new(
                stated with { Y = -stated.Y, Z = -stated.Z },
                "Latitude and longitude (or Y and Z) both have the wrong sign: south and west are negative."),
            new(new Geodetic(longitude, latitude, height).ToEcef(), "Latitude and longitude are in the wrong order: latitude comes first."),
            new(new Ecef(stated.Y, stated.X, stated.Z), "X and Y are in the wrong order."),
            new(new Ecef(stated.X, stated.Z, stated.Y), "Y and Z are in the wrong order."),
            new(new Ecef(stated.Z, stated.Y, stated.X), "X and Z are in the wrong order."),
            new(
                new Geodetic(FromDegreesAndMinutes(latitude), FromDegreesAndMinutes(longitude), height).ToEcef(),
                "It looks like degrees and minutes: give decimal degrees."),
            new(new Geodetic(latitude, longitude, height * MetresPerFoot).ToEcef(), "The height looks like feet: give metres."),
        ];
        double toleranceM = Math.Max(NearM, (stated - solved).Length / NearOneIn);
        return Array.Find(mistakes, mistake => (mistake.Undone - solved).Length < toleranceM)?.Explanation;
    }

    /// <summary>Reads 52.30 as 52° 30'.</summary>
    private static double FromDegreesAndMinutes(double value) => Math.Truncate(value) + ((value - Math.Truncate(value)) / 0.6);

    private sealed record Mistake(Ecef Undone, string Explanation);
}
