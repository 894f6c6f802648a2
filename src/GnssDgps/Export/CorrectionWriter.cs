using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Rtcm;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>The formats that corrections are written in.</summary>
public enum CorrectionFormat
{
    /// <summary>RTCM 2.3, for a rover: <c>.rtcm2</c>. It needs corrections made without atmosphere models.</summary>
    Rtcm2 = 0,

    /// <summary>A list of every factor: <c>.csv</c>.</summary>
    Csv = 1,
}

/// <summary>Writes a base's corrections.</summary>
public static class CorrectionWriter
{
    private const string Header = "time_utc,gps_week,gps_tow,satellite,signal,issue,code_m,rate_mps,carrier_m\n";

    /// <summary>The format that a path's extension names; null if it names none.</summary>
    public static CorrectionFormat? FormatOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".RTCM2" => CorrectionFormat.Rtcm2,
            ".CSV" => CorrectionFormat.Csv,
            _ => null,
        };
    }

    /// <summary>
    /// Writes a <c>.rtcm2</c> or <c>.csv</c> file, whole or not at all, and never over a file that the corrections are known to come from.
    /// </summary>
    /// <returns>What the format could not carry.</returns>
    /// <exception cref="ArgumentException">RTCM 2 is asked of corrections made with atmosphere models.</exception>
    /// <exception cref="DgpsException">
    /// The extension is another, the file cannot be written or is an input, or RTCM 2 can carry none of the corrections.
    /// </exception>
    public static IReadOnlyList<Diagnostic> Write(
        CorrectionSeries corrections, string path, int stationId = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(corrections);
        CorrectionFormat format = FormatOf(path) ?? throw OutputFile.UnknownFormat(path, ".rtcm2 or .csv");
        IReadOnlyList<Diagnostic> diagnostics = [];
        OutputFile.Write(path, corrections.InputFiles, stream =>
            diagnostics = Write(corrections, stream, format, stationId, cancellationToken));
        return diagnostics;
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    /// <returns>What the format could not carry.</returns>
    /// <exception cref="ArgumentException">RTCM 2 is asked of corrections made with atmosphere models.</exception>
    /// <exception cref="DgpsException">RTCM 2 can carry none of the corrections.</exception>
    public static IReadOnlyList<Diagnostic> Write(
        CorrectionSeries corrections,
        Stream stream,
        CorrectionFormat format,
        int stationId = 1,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(corrections);
        ArgumentNullException.ThrowIfNull(stream);
        if (!Enum.IsDefined(format))
        {
            throw new ArgumentOutOfRangeException(nameof(format), format, "Not a format for corrections.");
        }

        Rtcm2Encoder? encoder = format == CorrectionFormat.Rtcm2 ? new Rtcm2Encoder(stationId) : null;
        if (encoder is not null && !corrections.Epochs.Any(epoch => epoch.Factors.Any(Rtcm2Encoder.CanCarry)))
        {
            throw new DgpsException(
                ErrorCode.NoCommonSignals,
                "RTCM 2 carries only the L1 code of GPS and GLONASS, and the corrections have neither. "
                    + "Select one of those systems, or write CSV.");
        }

        Utf8Writer writer = new Utf8Writer(stream).Put(encoder is null ? Header : "");
        foreach (EpochCorrections epoch in corrections.Ordered)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (encoder is null)
            {
                WriteRows(epoch, writer);
            }
            else
            {
                writer.Put(encoder.Encode(epoch));
            }
        }

        writer.Flush();
        return encoder?.Diagnostics ?? [];
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(CorrectionSeries, Stream, CorrectionFormat, int, CancellationToken)"/>
    public static Task<IReadOnlyList<Diagnostic>> WriteAsync(
        CorrectionSeries corrections,
        Stream stream,
        CorrectionFormat format,
        int stationId = 1,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(corrections);
        return StreamBridge.WriteAsync(
            stream, bridge => Write(corrections, bridge, format, stationId, cancellationToken), cancellationToken);
    }

    private static void WriteRows(EpochCorrections epoch, Utf8Writer writer)
    {
        GpsTime time = ExportedTrack.Round(epoch.Time, 1000);
        DateTime utc = default(LeapSeconds).ToUtc(epoch.Time);
        foreach (ref readonly CorrectionFactor factor in epoch.Rows)
        {
            writer.Utc(utc).Put(',').Whole(Math.Max(time.Week, 0)).Put(',').Fixed(time.SecondsOfWeek, 6)
                .Put(',').Put(factor.Satellite.System.Letter()).Whole(factor.Satellite.Number, 2)
                .Put(',').Whole(factor.Signal.Band).Put(factor.Signal.Attribute)
                .Put(',').Whole(factor.IssueOfData).Put(',').Fixed(factor.CodeM, 3)
                .Put(',').Fixed(factor.RateMps, 5).Put(',').Fixed(factor.CarrierM, 4).Put('\n');
        }
    }
}
