namespace GnssDgps.Diagnostics;

/// <summary>Bounds on what a file can make a reader hold or do. Each is far above real use; docs/input-formats.md lists them.</summary>
internal static class InputLimits
{
    /// <summary>How much of a file's start is looked at to tell its format.</summary>
    public const int RecognitionBytes = 8192;

    /// <summary>Content with no frame or message this far in is no log.</summary>
    public const int SearchBytes = 1 << 22;

    /// <summary>Only this much of the end of a longer line is kept; such a line is damage, as a run of zeros is.</summary>
    public const int LineBytes = 16_384;

    /// <summary>Observation types of one system: all that RINEX 3's count field can state.</summary>
    public const int ObservationTypes = 999;

    /// <summary>Satellites in an epoch, or lines in an event: all that RINEX's count field can state.</summary>
    public const int RecordsPerEpoch = 999;

    /// <summary>Lines in one header.</summary>
    public const int HeaderLines = 100_000;

    /// <summary>Kinds of skipped record that a diagnostic lists by name.</summary>
    public const int NamedKinds = 24;

    /// <summary>Characters of a faulty line that a message quotes.</summary>
    public const int QuotedCharacters = 60;

    /// <summary>Real data grows about 20-fold at most.</summary>
    public const int UnpackingRatio = 200;

    /// <summary>Twice a global grid at one minute of arc.</summary>
    public const int GeoidNodes = 500_000_000;

    private const string CutGrid = "If it is a geoid, cut it to your region with 'gdal_translate -projwin ... -co TILED=YES'.";
    private const string Unpack = "If it is real data, unpack it first and give the files you need.";
    private const string Split = "If it is real data, split it into shorter files.";

    /// <summary>A logger that loses power can leave megabytes of zeros, which are only damage.</summary>
    public static readonly Limit StretchBytes =
        new(1 << 30, "it goes on for more than 1 GiB without a line end or a sound frame", "Cut that stretch off.");

    public static readonly Limit Headers = new(10_000, "it has more than 10,000 headers", Split);
    public static readonly Limit Epochs = new(10_000_000, "it has more than 10,000,000 epochs", Split);
    public static readonly Limit Events = new(5_000_000, "it has more than 5,000,000 events and lines in events", Split);
    public static readonly Limit Ephemerides = new(1_000_000, "it has more than 1,000,000 ephemerides", Split);
    public static readonly Limit RtcmMessages = new(20_000_000, "it has more than 20,000,000 RTCM 3 messages", Split);
    public static readonly Limit Marks = new(1_000_000, "it has more than 1,000,000 lines", "Check that it is a DJI .MRK file.");
    public static readonly Limit MarkCharacters = new(1 << 26, "it is over 64 MiB", "Check that it is a DJI .MRK file.");
    public static readonly Limit Antennas = new(100_000, "it has more than 100,000 receiver antennas", "Keep only the entries you need.");

    /// <summary>Thirty frequencies on a grid of one degree take half of this.</summary>
    public static readonly Limit AntennaBytes =
        new(1 << 24, "an antenna's entry is longer than 16 MiB", "Check that the entry has its END OF ANTENNA.");

    /// <summary>A day of 5 s clocks for 130 satellites has 2,250,000.</summary>
    public static readonly Limit ProductRecords = new(10_000_000, "it has more than 10,000,000 positions or satellite clocks", Split);

    /// <summary>A day of 30 s phase biases for 130 satellites on three bands has 1,120,000.</summary>
    public static readonly Limit Biases = new(5_000_000, "it has more than 5,000,000 biases", Split);

    public static readonly Limit LoadingSites = new(100_000, "it has more than 100,000 sites", "Keep only the sites you need.");
    public static readonly Limit ProductEpochs = new(1_000_000, "it has more than 1,000,000 epochs of weather or of the pole", Split);

    /// <summary>A GeoTIFF grid is held in memory, still packed.</summary>
    public static readonly Limit GeoidBytes = new(1 << 30, "it is a TIFF file of more than 1 GiB", CutGrid);

    /// <summary>A global grid at 2.5 minutes of arc takes 143 MiB as one strip.</summary>
    public static readonly Limit GeoidBlockBytes = new(1 << 28, "a tile or strip unpacks to more than 256 MiB", CutGrid);

    public static readonly Limit GeoidBlocks = new(1_000_000, "it has more than 1,000,000 tiles or strips", CutGrid);
    public static readonly Limit GeoidImages = new(1000, "it has more than 1,000 images", CutGrid);
    public static readonly Limit GeoidTextBytes = new(1 << 20, "it has more than 1 MiB of metadata", "Check that it is a geoid grid.");

    public static readonly Limit Layers = new(8, "it is packed more than 8 layers deep", Unpack);
    public static readonly Limit Members = new(10_000, "it holds more than 10,000 files", Unpack);
    public static readonly Limit UnpackedBytes = new(32L << 30, "it unpacks to more than 32 GiB", Unpack);

    /// <summary>What is unpacked beyond <see cref="UnpackingRatio"/> times the packed size.</summary>
    public static readonly Limit SwollenBytes = new(64 << 20, "it unpacks to more than 200 times its size", Unpack);

    /// <summary>A zip that cannot be sought is held in memory, because its directory comes last.</summary>
    public static readonly Limit HeldBytes = new(1 << 30, "it is a zip of more than 1 GiB inside another archive or a stream", Unpack);
}

/// <summary>A count past which a file is refused, with the cause and the remedy in words.</summary>
internal sealed record Limit(long Most, string Cause, string Remedy)
{
    /// <exception cref="InputFileException">The count is past the limit.</exception>
    public void Check(long count, string file, long? line = null)
    {
        if (count > Most)
        {
            throw Refusal(file, line);
        }
    }

    private InputFileException Refusal(string file, long? line) =>
        new(ErrorCode.LimitExceeded, file, line, $"The file is refused because {Cause}. {Remedy}");
}
