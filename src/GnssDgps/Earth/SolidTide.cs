using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>
/// The tide of the solid Earth (IERS Conventions 2010, section 7.1.1). Its permanent part is included, so that a position with the
/// displacement taken off is conventional tide-free, as the ITRF's are.
/// </summary>
internal static class SolidTide
{
    private const double EarthRadiusM = 6_378_136.6;
    private const double SunToEarthMass = 332_946.0482;
    private const double MoonToEarthMass = 0.0123000371;
    private const double MetresPerMillimetre = 0.001;

    // The Love (h) and Shida (l) numbers of table 7.2 and the text beside it.
    private const double H2 = 0.6078;
    private const double H2ByLatitude = -0.0006;
    private const double L2 = 0.0847;
    private const double L2ByLatitude = 0.0002;
    private const double H3 = 0.292;
    private const double L3 = 0.015;
    private const double DiurnalImaginaryH = -0.0025;
    private const double SemidiurnalImaginaryH = -0.0022;
    private const double ImaginaryL = -0.0007;
    private const double DiurnalL1 = 0.0012;
    private const double SemidiurnalL1 = 0.0024;

    /// <summary>Table 7.3a: the resonance with the free core nutation.</summary>
    private static readonly Term[] DiurnalTerms =
    [
        new(new(1, -2, 0, 1, 0, 0), -0.08, 0, -0.01, 0.01), // Q1
        new(new(1, -1, 0, 0, -1, 0), -0.10, 0, 0, 0),
        new(new(1, -1, 0, 0, 0, 0), -0.51, 0, -0.02, 0.03), // O1
        new(new(1, 0, 0, 1, 0, 0), 0.06, 0, 0, 0), // NO1
        new(new(1, 1, -3, 0, 0, 1), -0.06, 0, 0, 0), // π1
        new(new(1, 1, -2, 0, 0, 0), -1.23, -0.07, 0.06, 0.01), // P1
        new(new(1, 1, 0, 0, -1, 0), -0.22, 0.01, 0.01, 0),
        new(new(1, 1, 0, 0, 0, 0), 12.00, -0.78, -0.67, -0.03), // K1
        new(new(1, 1, 0, 0, 1, 0), 1.73, -0.12, -0.10, 0),
        new(new(1, 1, 1, 0, 0, -1), -0.50, -0.01, 0.03, 0), // ψ1
        new(new(1, 1, 2, 0, 0, 0), -0.11, 0.01, 0.01, 0), // φ1
    ];

    /// <summary>Table 7.3b: the mantle's anelasticity.</summary>
    private static readonly Term[] LongPeriodTerms =
    [
        new(new(0, 0, 0, 0, 1, 0), 0.47, 0.16, 0.23, 0.07),
        new(new(0, 0, 2, 0, 0, 0), -0.20, -0.11, -0.12, -0.05), // Ssa
        new(new(0, 1, 0, -1, 0, 0), -0.11, -0.09, -0.08, -0.04), // Mm
        new(new(0, 2, 0, 0, 0, 0), -0.13, -0.15, -0.11, -0.07), // Mf
        new(new(0, 2, 0, 0, 1, 0), -0.05, -0.06, -0.05, -0.03),
    ];

    /// <summary>What is added to a tide-free position to give the place of the ground at this time.</summary>
    public static Ecef Displacement(Ecef station, GpsTime time, in SunAndMoon bodies)
    {
        var place = new SphericalPlace(station);
        return RaisedBy(bodies.Sun, SunToEarthMass, place) + RaisedBy(bodies.Moon, MoonToEarthMass, place)
            + place.ToEcef(ByFrequencyMm(place, new TidalAngles(time)) * MetresPerMillimetre);
    }

    /// <summary>Step 1: equations 7.5 and 7.6, and the small terms of the diurnal and semidiurnal bands.</summary>
    private static Ecef RaisedBy(Ecef body, double massRatio, in SphericalPlace place)
    {
        double parallax = EarthRadiusM / body.Length;
        double scaleM = massRatio * EarthRadiusM * parallax * parallax * parallax;
        Ecef up = place.ToEcef(new Enu(0, 0, 1));
        Ecef toBody = body * (1 / body.Length);
        double cos = toBody.Dot(up);
        Ecef level = toBody - (up * cos);

        double h2 = H2 + (H2ByLatitude * place.Zonal);
        double l2 = L2 + (L2ByLatitude * place.Zonal);
        Ecef degree2 = (up * (h2 * ((1.5 * cos * cos) - 0.5))) + (level * (3 * l2 * cos));
        Ecef degree3 = (up * (H3 * cos * ((2.5 * cos * cos) - 1.5))) + (level * (L3 * ((7.5 * cos * cos) - 1.5)));
        var beneath = new SphericalPlace(body);
        return (degree2 + (degree3 * parallax) + place.ToEcef(Diurnal(place, beneath) + Semidiurnal(place, beneath))) * scaleM;
    }

    /// <summary>Equations 7.8 and 7.10.</summary>
    private static Enu Diurnal(in SphericalPlace place, in SphericalPlace body)
    {
        (double sin, double cos) = Math.SinCos(place.Longitude - body.Longitude);
        Enu byLatitude = new Enu(place.CosTwice * sin, -place.Sin * cos, 0) * (DiurnalL1 * place.Sin);
        var outOfPhase = new Enu(
            -ImaginaryL * place.Sin * cos,
            -ImaginaryL * place.CosTwice * sin,
            -0.5 * DiurnalImaginaryH * place.SinTwice * sin);
        return (byLatitude + outOfPhase) * (1.5 * body.SinTwice);
    }

    /// <summary>Equations 7.9 and 7.11.</summary>
    private static Enu Semidiurnal(in SphericalPlace place, in SphericalPlace body)
    {
        (double sin, double cos) = Math.SinCos(2 * (place.Longitude - body.Longitude));
        Enu byLatitude = new Enu(place.Sin * sin, cos, 0) * (-SemidiurnalL1 * place.SinTwice);
        var outOfPhase = new Enu(
            -2 * ImaginaryL * place.Cos * cos,
            ImaginaryL * place.SinTwice * sin,
            -SemidiurnalImaginaryH * place.Cos * place.Cos * sin);
        return (byLatitude + outOfPhase) * (0.75 * body.Cos * body.Cos);
    }

    /// <summary>Step 2: equations 7.12 and 7.13.</summary>
    private static Enu ByFrequencyMm(in SphericalPlace place, in TidalAngles angles)
    {
        Enu sum = default;
        foreach (Term term in DiurnalTerms)
        {
            (double sin, double cos) = Math.SinCos(angles.Of(term.Tide) + place.Longitude);
            sum += new Enu(
                ((term.LevelMm * cos) - (term.LevelOutOfPhaseMm * sin)) * place.Sin,
                ((term.LevelMm * sin) + (term.LevelOutOfPhaseMm * cos)) * place.CosTwice,
                ((term.RadialMm * sin) + (term.RadialOutOfPhaseMm * cos)) * place.SinTwice);
        }

        foreach (Term term in LongPeriodTerms)
        {
            (double sin, double cos) = Math.SinCos(angles.Of(term.Tide));
            sum += new Enu(
                0,
                ((term.LevelMm * cos) + (term.LevelOutOfPhaseMm * sin)) * place.SinTwice,
                ((term.RadialMm * cos) + (term.RadialOutOfPhaseMm * sin)) * place.Zonal);
        }

        return sum;
    }

    private readonly record struct Term(Doodson Tide, double RadialMm, double RadialOutOfPhaseMm, double LevelMm, double LevelOutOfPhaseMm);
}
