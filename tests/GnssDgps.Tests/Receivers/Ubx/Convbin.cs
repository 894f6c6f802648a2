using System.IO.Compression;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;

namespace GnssDgps.Tests.Receivers.Ubx;

/// <summary>Compares with what RTKLIB's converter makes of a log.</summary>
internal static class Convbin
{
    public static byte[] SharedLog(string name)
    {
        using Stream file = File.OpenRead(Repository.Shared(name));
        using Stream content = name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file;
        var bytes = new MemoryStream();
        content.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>The observation and navigation files; null for one that is not written.</summary>
    public static (GnssFile? Observations, GnssFile? Navigation) Convert(byte[] log, string date)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("log.ubx"), log);
        ExternalProgram.Run("convbin", ["-r", "ubx", "-v", "3.04", "-f", "5", "-od", "-os", "-tr", date, "00:00:00", "-o", folder.File("obs"), "-n", folder.File("nav"), folder.File("log.ubx")]);
        return (Read("obs"), Read("nav"));

        GnssFile? Read(string name) => File.Exists(folder.File(name)) ? GnssReader.Read(folder.File(name)) : null;
    }

    /// <summary>Every field but the time of sending and GLONASS's group delay, which RINEX 3.04 lacks, to the 12 digits of RINEX.</summary>
    public static void ShouldMatch(this Ephemeris ours, Ephemeris theirs) => ours.Should().BeEquivalentTo(
        theirs,
        options => options.RespectingRuntimeTypes().IncludingInternalProperties().ComparingByMembers<Ecef>().Excluding(each => each.TransmissionTime)
            .Excluding(member => member.DeclaringType == typeof(GlonassEphemeris) && member.Name == nameof(GlonassEphemeris.GroupDelayS))
            .Using<double>(pair => pair.Subject.Should().BeApproximately(pair.Expectation, Math.Abs(pair.Expectation) * 1e-11)).WhenTypeIs<double>(),
        "it is {0} at {1}",
        theirs.Satellite,
        theirs.ReferenceTime);

    public static Ephemeris Counterpart(this NavigationData ours, Ephemeris theirs) =>
        ours.Ephemerides.Should().ContainSingle(each => each.Satellite == theirs.Satellite && each.ReferenceTime == theirs.ReferenceTime && each.IssueOfData == theirs.IssueOfData).Subject;
}
