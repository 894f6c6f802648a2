using GnssDgps.Geodesy;

namespace GnssDgps.Grids;

/// <summary>A grid's datum, and the frames that stand for it.</summary>
/// <param name="EpsgCode">Null for one that EPSG does not list.</param>
/// <param name="Name">Its short name, such as ETRS89.</param>
internal sealed record GridDatum(int? EpsgCode, string Name)
{
    private const int Wgs84Code = 6326;
    private const int Etrs89Code = 6258;

    public static GridDatum Wgs84 { get; } = new(Wgs84Code, "WGS 84");

    /// <summary>Whether it follows ITRF at the day's epoch, so that positions from orbits need no conversion.</summary>
    public bool IsGlobal => EpsgCode == Wgs84Code;

    /// <summary>The frame to which positions from orbits are converted; null where none is known to be within a decimetre or so.</summary>
    public RegionalFrame? Frame => EpsgCode switch
    {
        // ETRS89, and its realisations in France (three), Ireland, Sweden, Estonia, Lithuania, Latvia and Poland.
        Etrs89Code or 6171 or 1312 or 1313 or 6173 or 6619 or 6180 or 6126 or 6661 or 1305 => RegionalFrame.Etrf2000,

        // Those in Croatia, Slovenia, Italy (two), Bulgaria, Serbia, Kosovo, Moldova and the Fehmarnbelt.
        6761 or 6765 or 1132 or 6670 or 1167 or 1214 or 1251 or 1032 or 1078 => RegionalFrame.Etrf2000,

        // NAD83(2011), (CORS96) and (NSRS2007).
        1116 or 1133 or 6759 => RegionalFrame.Nad83Of2011,

        // NAD83(CSRS), and its versions 2 to 7.
        6140 or (>= 1193 and <= 1198) => RegionalFrame.Nad83Csrs,
        1168 => RegionalFrame.Gda2020,
        _ => null,
    };

    /// <summary>NAD83 of 1986 or of the HARN, whose grids are much used with later realisations up to a metre away.</summary>
    public bool IsEarlyNad83 => EpsgCode is 6269 or 6152;

    /// <summary>Whether positions in a frame that the user chose may be put in a grid of this datum.</summary>
    public bool Admits(RegionalFrame frame) =>
        frame == Frame
        || (Frame == RegionalFrame.Etrf2000 && frame == RegionalFrame.Etrf2014)
        || (IsEarlyNad83 && frame is (RegionalFrame.Nad83Of2011 or RegionalFrame.Nad83Csrs))
        || (EpsgCode is null && Name == RegionalDatum.Of(frame).Name);
}
