namespace GnssDgps.Diagnostics;

/// <summary>
/// The causes of a <see cref="DgpsException"/>. Values below 100 are about one file, those from 100 about the inputs together.
/// </summary>
public enum ErrorCode
{
    /// <summary>The file does not exist.</summary>
    FileNotFound = 1,

    /// <summary>The file could not be opened, read or unpacked.</summary>
    FileUnreadable = 2,

    /// <summary>The file has no content, or a header and no records.</summary>
    EmptyFile = 3,

    /// <summary>The content is in no format that is read.</summary>
    UnknownFormat = 4,

    /// <summary>The file is a web page, usually a download's error or log-in page.</summary>
    HtmlPage = 5,

    /// <summary>The file is of another kind than its role needs, such as a navigation file given as the rover.</summary>
    WrongKindOfFile = 6,

    /// <summary>The header is damaged or lacks what is needed to read the records.</summary>
    InvalidHeader = 7,

    /// <summary>The file passes a limit that is far above real use.</summary>
    LimitExceeded = 8,

    /// <summary>The log does not state its week, and neither a date nor another input gives it.</summary>
    DateNeeded = 9,

    /// <summary>The geoid grid is damaged, is not a .gtx file, or has no value somewhere on the track.</summary>
    GeoidUnusable = 20,

    /// <summary>The folder has no JPEG or TIFF image with an EXIF time.</summary>
    NoPhotos = 50,

    /// <summary>No camera event lies within the track.</summary>
    EventsOutsideTrack = 120,

    /// <summary>Images were given, and none of them has an event.</summary>
    PhotosWithoutEvents = 121,

    /// <summary>An image's event was named, but the image or the event is not there, or the other images contradict it.</summary>
    PhotoEventUnusable = 122,

    /// <summary>Base and rover did not record at the same time.</summary>
    NoOverlap = 100,

    /// <summary>The navigation data has no ephemeris for the satellites and time of the recording.</summary>
    NoEphemerides = 101,

    /// <summary>Base and rover have no system and band in common among those selected.</summary>
    NoCommonSignals = 102,

    /// <summary>The base position is too far from where the base's own ranges put it.</summary>
    BasePositionAbsurd = 103,

    /// <summary>No base position was given, the file has none, and the base's own ranges give none.</summary>
    BasePositionUnknown = 104,

    /// <summary>The rover has no epoch in the span asked for.</summary>
    EmptySpan = 105,

    /// <summary>
    /// The base moved while the rover stood still, or stood where the rover should: the two were given in each other's roles.
    /// </summary>
    RolesSwapped = 106,

    /// <summary>An output file could not be written.</summary>
    OutputUnwritable = 107,

    /// <summary>An output would overwrite an input.</summary>
    OutputIsInput = 108,

    /// <summary>The precise products lack orbits or clocks for the time of the recording.</summary>
    NoProducts = 109,

    /// <summary>The base's position could not be found from its own recording.</summary>
    BaseNotLocated = 110,

    /// <summary>Positions cannot be converted to the reference frame that was asked for.</summary>
    UnknownFrame = 111,

    /// <summary>A flight's folder has no log of the drone, or logs of two receivers at one time.</summary>
    NoFlightLog = 112,

    /// <summary>Ground points were asked for, but none lies on the track.</summary>
    NoPoints = 123,

    /// <summary>A line in a list of ground points cannot be read, or contradicts another.</summary>
    InvalidPointList = 124,

    /// <summary>The code or the .prj file gives no map grid.</summary>
    UnknownGrid = 126,

    /// <summary>The map grid's datum needs a shift, or its projection is not supported.</summary>
    GridUnsupported = 127,

    /// <summary>The positions are in a frame that is not the map grid's datum, and are not converted to it.</summary>
    GridDatumMismatch = 128,

    /// <summary>The address of a caster or server cannot be read.</summary>
    InvalidAddress = 130,

    /// <summary>A caster or server cannot be reached, or does not answer as one.</summary>
    ConnectionFailed = 131,

    /// <summary>The caster refused the user name or password.</summary>
    PasswordRefused = 132,

    /// <summary>The caster has no such mount point, or no suitable one.</summary>
    MountPointUnknown = 133,

    /// <summary>The caster's TLS certificate is not trusted, has expired or is for another host.</summary>
    CertificateRefused = 134,
}
