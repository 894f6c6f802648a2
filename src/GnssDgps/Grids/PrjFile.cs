using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps.Grids;

/// <summary>Reads a projected system from well-known text: ESRI's, OGC's WKT 1, or WKT 2.</summary>
internal sealed class PrjFile(string file)
{
    /// <summary>Real files have a few kilobytes.</summary>
    private const int LargestBytes = 1 << 16;

    /// <summary>The Earth-centred datums lie within about this of each other; NAD83 is the furthest, at 2.2 m.</summary>
    private const double LargestShiftM = 3;

    /// <summary>The modern ellipsoids' semi-axes agree within this; that of WGS 72 is 2 m off.</summary>
    private const double EllipsoidToleranceM = 1;

    /// <summary>How far from its central meridian, or a cone from its parallels, an unlisted grid is presumed to hold.</summary>
    private const double PresumedReachDeg = 6;

    /// <summary>A cone's scale does not change along a parallel, so it may reach across a continent.</summary>
    private const double PresumedConeReachDeg = 45;

    /// <summary>Files round a unit's length. The two feet differ by 2e-6 of it.</summary>
    private const double UnitTolerance = 1e-7;

    private static readonly string[] UnitKeywords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

    private static readonly (string Name, double Metres)[] KnownUnits = [("metre", 1), ("foot", 0.3048), ("US survey foot", 1200.0 / 3937)];

    public GridDefinition Read(Stream stream)
    {
        WktNode root = WktNode.Parse(Text(stream), (line, cause) => Damaged(line, cause));
        WktNode system = ProjectedSystem(root);
        WktNode geographic = Required(system, "GEOGCS", "BASEGEOGCRS", "BASEGEODCRS");
        WktNode ellipsoid = Required(geographic, "SPHEROID", "ELLIPSOID");
        WktNode unit = system.Child(UnitKeywords) ?? system.Child("AXIS")?.Child(UnitKeywords)
            ?? throw Damaged(system.Line, "It has no UNIT.");
        (string unitName, double metresPerUnit) = LengthUnit(unit);
        WktNode stated = Required(geographic, "DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF");
        EpsgDatum? listed = ListedDatum(stated);
        GridDatum datum = listed?.Datum ?? new GridDatum(null, stated.Name);
        if (listed is null ? StatesShift(root) : !listed.IsModern)
        {
            throw Unsupported(geographic, EpsgTable.NeedsShift(system.Name, datum.Name));
        }

        ProjectionParameters parameters = Parameters(system, geographic, ellipsoid, metresPerUnit);
        if (!IsModernEllipsoid(parameters) || (geographic.Child("PRIMEM", "PRIMEMERIDIAN") is { } meridian && Number(meridian, 1) != 0))
        {
            throw Unsupported(ellipsoid, EpsgTable.NeedsShift(system.Name, datum.Name));
        }

        var grid = new GridDefinition(system.Name, datum, parameters, PresumedArea(parameters))
        {
            UnitName = unitName,
            MetresPerUnit = metresPerUnit,
            CompoundName = root.Descendant("VERTCS", "VERT_CS", "VERTCRS") is { } heights ? $"{system.Name} + {heights.Name}" : null,
        };

        // The parameters rule. People edit them and leave the code, which is therefore kept only where EPSG's grid is the same.
        GridDefinition[] same = listed is null ? [] : [.. EpsgTable.GridsOn(listed).Where(grid.HasCoordinatesOf)];
        GridDefinition? coded = Array.Find(same, each => each.EpsgCode == EpsgCode(system));
        return grid with { EpsgCode = coded?.EpsgCode, Area = (coded ?? same.MaxBy(each => each.Area.WidthDeg) ?? grid).Area };
    }

    /// <summary>Spellings differ in case, spaces and punctuation.</summary>
    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static int? EpsgCode(WktNode node) =>
        node.Child("AUTHORITY", "ID")?.Values is [var authority, var text, ..]
        && Plain(authority) == "EPSG"
        && int.TryParse(text, CultureInfo.InvariantCulture, out int code) ? code : null;

    private static EpsgDatum? ListedDatum(WktNode datum)
    {
        string name = Plain(datum.Name).Replace("ENSEMBLE", "", StringComparison.Ordinal);
        EpsgDatum[] all = [.. EpsgTable.Datums()];
        return Array.Find(all, each => each.Datum.EpsgCode == EpsgCode(datum))
            ?? Array.Find(all, each => each.Names.Select(Plain).Any(known => known == name || $"D{known}" == name));
    }

    private static bool IsModernEllipsoid(ProjectionParameters parameters) =>
        Math.Abs(parameters.SemiMajorAxisM - Wgs84.SemiMajorAxisM) < EllipsoidToleranceM
        && Math.Abs((parameters.SemiMajorAxisM * (1 - (1 / parameters.InverseFlattening))) - Wgs84.SemiMinorAxisM) < EllipsoidToleranceM;

    private static GridArea PresumedArea(ProjectionParameters parameters) => parameters.IsConic
        ? new GridArea(
            Math.Max(Math.Min(parameters.FirstParallelDeg, parameters.SecondParallelDeg) - PresumedReachDeg, -90),
            Math.Min(Math.Max(parameters.FirstParallelDeg, parameters.SecondParallelDeg) + PresumedReachDeg, 90),
            Math.IEEERemainder(parameters.OriginLongitudeDeg - PresumedConeReachDeg, 360),
            Math.IEEERemainder(parameters.OriginLongitudeDeg + PresumedConeReachDeg, 360))
        : new GridArea(
            -90,
            90,
            Math.IEEERemainder(parameters.OriginLongitudeDeg - PresumedReachDeg, 360),
            Math.IEEERemainder(parameters.OriginLongitudeDeg + PresumedReachDeg, 360));

    private string Text(Stream stream)
    {
        byte[] buffer = new byte[LargestBytes];
        int count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, count);
        return count < LargestBytes
            ? (TextEncodings.Wide(bytes) ?? TextEncodings.Narrow(bytes)).GetString(bytes)
            : throw Damaged(null, "It is far too large for one.");
    }

    private WktNode ProjectedSystem(WktNode root)
    {
        if (root.Descendant("DERIVEDPROJCRS", "FITTED_CS") is { } derived)
        {
            throw Unsupported(derived, $"{derived.Name} is derived from a grid by a further transformation, which is not supported.");
        }

        return root.Descendant("PROJCS", "PROJCRS", "PROJECTEDCRS") ?? throw Damaged(null, root.Descendant("DATUM", "ENSEMBLE") is null
            ? "It holds no well-known text that begins with PROJCS or PROJCRS."
            : "Its system is not projected, so it has no easting and northing.");
    }

    /// <summary>Whether the file ties its datum to WGS 84 by more than Earth-centred datums differ, or by a grid.</summary>
    private bool StatesShift(WktNode root) =>
        root.Descendant("ABRIDGEDTRANSFORMATION") is not null
        || root.Descendant("EXTENSION")?.Name == "PROJ4_GRIDS"
        || (root.Descendant("TOWGS84") is { } shift
            && new Ecef(Number(shift, 0), Number(shift, 1), Number(shift, 2)).Length > LargestShiftM);

    private (string Name, double Metres) LengthUnit(WktNode unit)
    {
        double metres = Number(unit, 1) > 0 ? Number(unit, 1) : throw Damaged(unit.Line, "Its unit has no length.");
        return KnownUnits.FirstOrDefault(known => Math.Abs((metres / known.Metres) - 1) < UnitTolerance, (unit.Name, Metres: metres));
    }

    private ProjectionParameters Parameters(WktNode system, WktNode geographic, WktNode ellipsoid, double metresPerUnit)
    {
        WktNode conversion = system.Child("CONVERSION") ?? system;
        WktNode method = Required(conversion, "PROJECTION", "METHOD");
        (bool isConic, int axisSign) = Plain(method.Name) switch
        {
            "TRANSVERSEMERCATOR" or "GAUSSKRUGER" or "TRANSVERSEMERCATORCOMPLEX" => (false, 1),
            "TRANSVERSEMERCATORSOUTHORIENTATED" => (false, -1),
            "LAMBERTCONFORMALCONIC" or "LAMBERTCONFORMALCONIC1SP" or "LAMBERTCONFORMALCONIC2SP" => (true, 1),
            "LAMBERTCONICCONFORMAL1SP" or "LAMBERTCONICCONFORMAL2SP" or "LAMBERTCONICCONFORMAL1SPVARIANTB" => (true, 1),
            _ => throw Unsupported(method, $"{system.Name} has the projection {method.Name}. {EpsgTable.Projections}"),
        };
        WktNode? turned = system.All("AXIS").FirstOrDefault(axis => axis.Values is [_, var to] && Plain(to) is "WEST" or "SOUTH");
        if (axisSign > 0 && turned is not null)
        {
            throw Unsupported(turned, $"An axis of {system.Name} points west or south, which its projection does not provide for.");
        }

        // A parameter with no unit of its own has that of the geographic system, or of the grid.
        List<WktNode> unused = [.. conversion.All("PARAMETER")];
        double? Take(double usualUnit, params string[] names)
        {
            WktNode? found = unused.Find(each => names.Contains(Plain(each.Name)));
            unused.RemoveAll(each => ReferenceEquals(each, found));
            return found is null ? null : Number(found, 1) * (found.Child(UnitKeywords) is { } own ? Number(own, 1) : usualUnit);
        }

        double radiansPerUnit = geographic.Child(UnitKeywords) is { } angle ? Number(angle, 1) : double.DegreesToRadians(1);
        double? Degrees(params string[] names) =>
            Take(radiansPerUnit, names) is { } radians ? Math.Round(double.RadiansToDegrees(radians), 12) : null;
        double? naturalOriginDeg = Degrees("LATITUDEOFORIGIN", "LATITUDEOFNATURALORIGIN");
        double? firstParallelDeg = isConic ? Degrees("STANDARDPARALLEL1", "LATITUDEOF1STSTANDARDPARALLEL") ?? naturalOriginDeg : null;
        double? secondParallelDeg = isConic ? Degrees("STANDARDPARALLEL2", "LATITUDEOF2NDSTANDARDPARALLEL") : null;
        var parameters = new ProjectionParameters
        {
            IsConic = isConic,
            SemiMajorAxisM = Number(ellipsoid, 1) * (ellipsoid.Child(UnitKeywords) is { } length ? Number(length, 1) : 1),
            InverseFlattening = Number(ellipsoid, 2),
            OriginLatitudeDeg = Degrees("LATITUDEOFFALSEORIGIN") ?? naturalOriginDeg
                ?? throw Damaged(method.Line, "It has no latitude of origin."),
            OriginLongitudeDeg = Degrees("CENTRALMERIDIAN", "LONGITUDEOFORIGIN", "LONGITUDEOFNATURALORIGIN", "LONGITUDEOFFALSEORIGIN")
                ?? throw Damaged(method.Line, "It has no central meridian."),
            Scale = axisSign * (Take(1, "SCALEFACTOR", "SCALEFACTORATNATURALORIGIN") ?? 1),
            FirstParallelDeg = firstParallelDeg ?? 0,
            SecondParallelDeg = secondParallelDeg ?? firstParallelDeg ?? 0,
            FalseEastingM = Take(metresPerUnit, "FALSEEASTING", "EASTINGATFALSEORIGIN") ?? 0,
            FalseNorthingM = Take(metresPerUnit, "FALSENORTHING", "NORTHINGATFALSEORIGIN") ?? 0,
        };
        if (unused is [var extra, ..])
        {
            throw Unsupported(extra, $"The parameter {extra.Name} is repeated, or is not one of {method.Name}.");
        }

        // No such grid is in EPSG, and PROJ 9.1 takes none.
        if (parameters.Scale < 0 && (isConic || parameters.FalseEastingM != 0 || parameters.FalseNorthingM != 0))
        {
            throw Unsupported(method, "Axes that point west and south are supported only in a transverse Mercator with no false origin.");
        }

        return parameters.AreSound ? parameters : throw Damaged(method.Line, "Its scale or its latitudes give no projection.");
    }

    private WktNode Required(WktNode parent, params string[] keywords) =>
        parent.Descendant(keywords) ?? throw Damaged(parent.Line, $"Its {parent.Keyword} has no {keywords[0]}.");

    private double Number(WktNode node, int index) =>
        double.TryParse(node.Values.ElementAtOrDefault(index), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && (node.Keyword != "PARAMETER" || node.Values.Count == 2)
            ? value
            : throw Damaged(node.Line, $"Its {node.Keyword} '{node.Name}' lacks a number, or has one with a decimal comma.");

    private InputFileException Damaged(int? line, string cause) =>
        new(ErrorCode.UnknownGrid, file, line, $"This is no usable .prj file. {cause}");

    private InputFileException Unsupported(WktNode node, string cause) => new(ErrorCode.GridUnsupported, file, node.Line, cause);
}
