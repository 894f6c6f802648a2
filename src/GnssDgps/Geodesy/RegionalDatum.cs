namespace GnssDgps.Geodesy;

/// <summary>What defines a <see cref="RegionalFrame"/>, and where it holds.</summary>
/// <remarks>Parameters and areas are from the EPSG Geodetic Parameter Dataset v10.076 (IOGP), whose codes stand beside them.</remarks>
/// <param name="Name">Its official name.</param>
/// <param name="FromItrf2014">The way to it.</param>
/// <param name="Area">The bounds of its area of use.</param>
/// <param name="Plate">The plate that it moves with.</param>
internal sealed record RegionalDatum(string Name, Helmert FromItrf2014, Region Area, Region Plate)
{
    /// <summary>EPSG 8265, which is also 8970 with the rotations' signs changed: the two countries share one definition.</summary>
    private static readonly Helmert Nad83 =
        new(2010, new(1005.3, -1909.2, -541.6, 0.37, -26.7814, 0.4203, -10.9321), new(0.8, -0.6, -1.4, -0.07, -0.0667, 0.7574, 0.0513));

    /// <summary>EPSG 8259.</summary>
    private static readonly Helmert Nad83FromItrf96 =
        new(1997, new(991.0, -1907.2, -512.9, 0, -25.79, -9.65, -11.66), new(0, 0, 0, 0, -0.0532, 0.7423, 0.0316));

    private static readonly Region Europe = Region.Box("Europe", 32.88, 84.73, -16.1, 40.18);

    private static readonly RegionalDatum Etrf2000 = new(
        "ETRF2000",
        new(2010, new(54.7, 52.2, -74.1, 2.12, 1.701, 10.29, -16.632), new(0.1, 0.1, -1.9, 0.11, 0.081, 0.49, -0.792)), // 8405
        Europe,
        Plates.Eurasian);

    private static readonly RegionalDatum Etrf2014 =
        new("ETRF2014", new(1989, default, new(0, 0, 0, 0, 0.085, 0.531, -0.77)), Europe, Plates.Eurasian); // 8366

    private static readonly RegionalDatum Nad83Of2011 =
        new("NAD83(2011)", Nad83, Region.Box("the United States", 14.92, 74.71, 167.65 - 360, -63.88), Plates.NorthAmerican);

    private static readonly RegionalDatum Nad83Csrs =
        new("NAD83(CSRS)", Nad83, Region.Box("Canada", 38.21, 86.46, -141.01, -40.73), Plates.NorthAmerican);

    private static readonly RegionalDatum Gda2020 = new(
        "GDA2020",
        new(2020, default, new(0, 0, 0, 0, -1.50379, -1.18346, -1.20716)), // 8049
        Region.Box("Australia", -60.55, -8.47, 93.41, 173.34),
        Plates.Australian);

    public static RegionalDatum Of(RegionalFrame frame) => frame switch
    {
        RegionalFrame.Etrf2000 => Etrf2000,
        RegionalFrame.Etrf2014 => Etrf2014,
        RegionalFrame.Nad83Of2011 => Nad83Of2011,
        RegionalFrame.Nad83Csrs => Nad83Csrs,
        RegionalFrame.Gda2020 => Gda2020,
        _ => throw new ArgumentOutOfRangeException(nameof(frame)),
    };

    /// <summary>A position that held in an ITRF at a decimal year, in this frame.</summary>
    public Ecef From(Itrf source, Ecef position, double year)
    {
        Ecef inItrf2014 = source.ToItrf2014.Apply(position, year);

        // NAD83 is defined from ITRF96. Its later parameters hold a step to ITRF97 that the IERS takes as zero.
        if (FromItrf2014 == Nad83 && source.Year <= 1996)
        {
            return Nad83FromItrf96.Apply(Itrf.OfYear(1996).ToItrf2014.Undo(inItrf2014, year), year);
        }

        return FromItrf2014.Apply(inItrf2014, year);
    }
}
