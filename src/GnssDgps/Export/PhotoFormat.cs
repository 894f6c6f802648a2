namespace GnssDgps.Export;

/// <summary>The formats that camera positions are written in.</summary>
public enum PhotoFormat
{
    /// <summary>One row per event, with a position or a reason, as Metashape imports it: <c>.csv</c>.</summary>
    Csv = 0,

    /// <summary>Pix4D's nine columns: a name that ends in <c>pix4d.csv</c>.</summary>
    Pix4D = 1,

    /// <summary>OpenDroneMap's <c>geo.txt</c>: <c>.txt</c>.</summary>
    OpenDroneMap = 2,

    /// <summary>A GeoJSON point per camera: <c>.geojson</c>.</summary>
    GeoJson = 3,

    /// <summary>A KML placemark per camera: <c>.kml</c>.</summary>
    Kml = 4,
}
