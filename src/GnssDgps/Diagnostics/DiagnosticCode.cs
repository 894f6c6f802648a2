namespace GnssDgps.Diagnostics;

/// <summary>The causes of a <see cref="Diagnostic"/>. Values below 100 arise in reading, those from 100 in processing.</summary>
public enum DiagnosticCode
{
    /// <summary>A record could not be read and was left out.</summary>
    DamagedRecord = 1,

    /// <summary>The file ends inside a record, which was left out.</summary>
    TruncatedFile = 2,

    /// <summary>Records of a type that is not used were skipped.</summary>
    UnusedRecords = 3,

    /// <summary>Files in an archive that hold no observations or navigation data were skipped.</summary>
    SkippedArchiveMembers = 4,

    /// <summary>A file in an archive, or the archive's end, could not be read; its other files were.</summary>
    UnreadableArchiveMember = 5,

    /// <summary>A file holds a time tag more than once; the epochs were merged.</summary>
    RepeatedEpochs = 10,

    /// <summary>A file's epochs are not in time order; they were sorted.</summary>
    EpochsOutOfOrder = 11,

    /// <summary>Files read as one recording name different markers or receivers, or a log's station changes.</summary>
    DifferentStations = 12,

    /// <summary>A header line could not be read, or states what cannot be true, and was ignored.</summary>
    HeaderLineIgnored = 13,

    /// <summary>The RTCM station messages in a rover's log describe another station, so their antenna was not used.</summary>
    StationMessagesIgnored = 14,

    /// <summary>Frames of a receiver's log failed their checksum and were left out.</summary>
    DamagedFrames = 30,

    /// <summary>A log's date is a guess, or the date given disagrees with the log.</summary>
    DateDoubtful = 31,

    /// <summary>No input gives a GLONASS satellite's frequency channel, so its carrier phase was left out.</summary>
    GlonassChannelUnknown = 32,

    /// <summary>A stream did not state its date in time, so the oldest of the messages that waited for it were dropped.</summary>
    UndatedDataDropped = 33,

    /// <summary>A phone's codes, carriers or Dopplers were left out for their states or uncertainties; each cause has its count.</summary>
    UnusableMeasurements = 40,

    /// <summary>A phone's log has no header that names its columns, so the usual order was taken.</summary>
    ColumnsAssumed = 41,

    /// <summary>The base position is the one in its file, which may never have been surveyed.</summary>
    BasePositionNotSurveyed = 100,

    /// <summary>The base position is the average of its own solutions, so the whole track is shifted by metres.</summary>
    BasePositionAveraged = 101,

    /// <summary>The base position is further from the base's own solution than that solution can explain.</summary>
    BasePositionDoubtful = 102,

    /// <summary>The base's own solution moves, so it did not stand still.</summary>
    BaseMoved = 103,

    /// <summary>The base covers only part of the rover's recording.</summary>
    PartialOverlap = 104,

    /// <summary>A tracked system has no ephemerides, for all or part of the recording.</summary>
    MissingEphemerides = 105,

    /// <summary>The rover tracks a system for which the base has no signal in a common band.</summary>
    SystemNotShared = 106,

    /// <summary>An ephemeris marked healthy contradicts its neighbours and was not used.</summary>
    BogusEphemeris = 107,

    /// <summary>The navigation data has no ionosphere coefficients, which matters on a long baseline or with no base.</summary>
    NoIonosphereModel = 108,

    /// <summary>The rover is so far from the base that the corrections fit it poorly.</summary>
    LongBaseline = 109,

    /// <summary>Base and rover hold the same measurements.</summary>
    SameRecording = 110,

    /// <summary>The rover was said to be static, but its epochs show that it moved.</summary>
    RoverMoved = 111,

    /// <summary>An antenna is not named, or is not among the calibrations.</summary>
    AntennaNotFound = 120,

    /// <summary>An antenna has no calibration with its radome, so that for radome NONE is used.</summary>
    RadomeNotCalibrated = 121,

    /// <summary>Only one end's antenna is calibrated, which can be worse than neither.</summary>
    OneAntennaCalibrated = 122,

    /// <summary>RTCM 2 cannot carry some of the corrections.</summary>
    CorrectionsLeftOut = 130,

    /// <summary>An RTCM 2 log fits more than one hour.</summary>
    AmbiguousHour = 131,

    /// <summary>A receiver's time tags are not the times of its measurements; the error was mended or estimated.</summary>
    TimeTagsWrong = 140,

    /// <summary>Pseudoranges were whole milliseconds off, and were mended.</summary>
    RangesOffByMilliseconds = 141,

    /// <summary>Carrier phases or Doppler shifts had the wrong sign, and were reversed.</summary>
    SignReversed = 142,

    /// <summary>The carrier phases do not differ by whole cycles, so no ambiguity was fixed.</summary>
    PhaseNotWholeCycles = 143,

    /// <summary>Two modes disagree beyond their sigmas, so the lower was taken and its sigma widened.</summary>
    ModesDisagree = 144,

    /// <summary>The residuals are far larger than their model allows, so sigmas were widened.</summary>
    ResidualsTooLarge = 145,

    /// <summary>Pseudoranges were kilometres from their satellite's other bands, and were left out.</summary>
    BandsDisagree = 146,

    /// <summary>Camera positions were asked for, but there are no events.</summary>
    NoEvents = 150,

    /// <summary>Some camera events have no position.</summary>
    EventsWithoutPosition = 151,

    /// <summary>Some images cannot be read or have no EXIF time.</summary>
    UnreadablePhotos = 152,

    /// <summary>Some images fit no event.</summary>
    PhotosWithoutEvent = 153,

    /// <summary>Some events fit no image.</summary>
    EventsWithoutPhoto = 154,

    /// <summary>Images fit the events in more than one way.</summary>
    AmbiguousPhotoMatch = 155,

    /// <summary>No camera event lies within the track.</summary>
    EventsOutsideTrack = 180,

    /// <summary>The marks' offsets start at the phase centre, but a calibration has moved the track away from it.</summary>
    RoverCalibratedWithMarks = 181,

    /// <summary>Images were matched by their numbers, but the camera's date is not that of the marks.</summary>
    CameraDateDiffers = 182,

    /// <summary>Images in different folders have the same name.</summary>
    RepeatedPhotoNames = 183,

    /// <summary>The marks' offsets start at the phase centre, so nothing cancels the offset of the base's uncalibrated antenna.</summary>
    BaseUncalibratedWithMarks = 184,

    /// <summary>The precise products do not cover some epochs, satellites or systems.</summary>
    ProductGap = 160,

    /// <summary>A product that would make the position better was not given.</summary>
    ProductMissing = 161,

    /// <summary>Some satellites' antennas have no calibration.</summary>
    SatelliteAntennaMissing = 162,

    /// <summary>The antenna calibrations belong to another reference frame than the precise products.</summary>
    FrameMismatch = 163,

    /// <summary>The receiver has one band only, so the ionosphere limits its precise position.</summary>
    OneBand = 164,

    /// <summary>The SBAS messages do not serve some or all epochs.</summary>
    SbasIncomplete = 165,

    /// <summary>Fixed baselines to a moving base do not have the length that was given.</summary>
    BaselineLengthDisagrees = 169,

    /// <summary>An SBAS satellite says that it is under test, or must not be used.</summary>
    SbasTestMode = 166,

    /// <summary>A live rover or base has given no observations for some time, or the base's stream has ended.</summary>
    SourceSilent = 205,

    /// <summary>Live solutions were taken more slowly than they were made, and the oldest were dropped.</summary>
    SolutionsDropped = 206,

    /// <summary>A live base sends observations, but has not yet said where it stands.</summary>
    BasePositionAwaited = 207,

    /// <summary>A live base states another position or antenna than before, and its corrections start again.</summary>
    BaseChanged = 208,

    /// <summary>The place lies outside the area of the reference frame or the grid that was asked for.</summary>
    OutsideArea = 167,

    /// <summary>A file or folder inside a flight's folder cannot be read, and was left out.</summary>
    FileLeftOut = 168,

    /// <summary>Positions rest on SBAS corrections, with none of the integrity that a certified receiver gives them.</summary>
    NotForSafetyOfLife = 175,

    /// <summary>Some images got no geotagged copy, since they have no sure position.</summary>
    PhotosNotGeotagged = 185,

    /// <summary>An image's EXIF had no room for the whole geotag.</summary>
    GeotagIncomplete = 186,

    /// <summary>The folder of the copies has older files under the names of images that were skipped.</summary>
    StaleGeotags = 187,

    /// <summary>A ground point has no position, or one that should be checked.</summary>
    DoubtfulPoints = 188,

    /// <summary>Occupations of one ground point disagree.</summary>
    OccupationsDisagree = 189,

    /// <summary>An antenna height is so large that it may be centimetres given as metres.</summary>
    AntennaHeightDoubtful = 193,

    /// <summary>Positions good to metres are put in a map grid with no transformation to its datum.</summary>
    GridDatumAssumed = 190,

    /// <summary>Only the horizontal part of a compound coordinate system is used.</summary>
    GridHeightsUnused = 191,

    /// <summary>The map grid's axes or ellipsoid are not the usual ones.</summary>
    GridUnusual = 192,

    /// <summary>The connection to a caster or server failed, and is being made again.</summary>
    ConnectionLost = 200,

    /// <summary>A caster or server sent nothing for too long, and the connection is being made again.</summary>
    ConnectionSilent = 201,

    /// <summary>A caster's reply is not NTRIP or passes a limit, and the connection is being made again.</summary>
    CasterReplyInvalid = 202,

    /// <summary>A client of a served stream read too slowly, or was one too many.</summary>
    ClientDropped = 203,

    /// <summary>The address names no mount point, so the nearest was taken.</summary>
    MountPointChosen = 204,

    /// <summary>A plan rests on an almanac or ephemerides from weeks before or after its time.</summary>
    OldOrbits = 210,

    /// <summary>A plan's files lack a system that was asked for, or many of a system's satellites.</summary>
    PartialConstellation = 211,
}
