namespace GnssDgps.Geodesy;

/// <summary>A reference frame that moves with a tectonic plate, so that points on that plate keep their coordinates.</summary>
public enum RegionalFrame
{
    /// <summary>ETRF2000, the realisation of ETRS89 that most European countries use.</summary>
    Etrf2000 = 0,

    /// <summary>ETRF2014, a later realisation of ETRS89, some centimetres from ETRF2000.</summary>
    Etrf2014 = 1,

    /// <summary>NAD83(2011), of the United States.</summary>
    Nad83Of2011 = 2,

    /// <summary>NAD83(CSRS), of Canada.</summary>
    Nad83Csrs = 3,

    /// <summary>GDA2020, of Australia.</summary>
    Gda2020 = 4,
}
