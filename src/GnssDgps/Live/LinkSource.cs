using GnssDgps.Input;

namespace GnssDgps.Live;

/// <summary>Where one receiver's data come from: a stream, or else files.</summary>
internal sealed record LinkSource(Stream? Stream, InputSource[] Files)
{
    public static LinkSource Of(Stream stream) => new(stream ?? throw new ArgumentNullException(nameof(stream)), []);

    public static LinkSource Of(IEnumerable<InputSource> files) => new(null, GnssReader.AtLeastOne(files));
}
