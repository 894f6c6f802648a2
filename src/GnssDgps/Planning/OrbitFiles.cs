using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Input.Unpacking;
using GnssDgps.Navigation;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>Reads the almanacs and ephemerides that a file unpacks to. An archive's other members are skipped and noted.</summary>
internal static class OrbitFiles
{
    private const string Wanted = "almanac or ephemerides";

    /// <exception cref="InputFileException">The file gives no orbit.</exception>
    public static List<NavigationData> Read(InputSource source, GpsTime near, List<Diagnostic> warnings, CancellationToken cancellation)
    {
        List<NavigationData> parts = [];
        List<InputFileException> refusals = [];
        return source.Until(cancellation).Read(raw =>
        {
            foreach (UnpackedFile unpacked in Unpacker.Open(raw, source.Name, cancellation))
            {
                using var input = new InputBuffer(unpacked.Content, cancellation);
                try
                {
                    parts.Add(ReadAlmanac(input, unpacked.Name, near) ?? ReadEphemerides(input, unpacked.Name, source.Noon));
                }
                catch (InputFileException refusal) when (unpacked.IsMember && refusal.Code != ErrorCode.LimitExceeded)
                {
                    refusals.Add(refusal);
                }
            }

            warnings.AddRange(parts.SelectMany(part => part.Diagnostics));
            warnings.AddRange(UnpackedReading.Skipped(source.Name, refusals, Wanted));
            return parts.Count > 0 ? parts : throw UnpackedReading.NothingRead(source.Name, refusals, Wanted);
        });
    }

    /// <summary>Null, with nothing consumed but a byte-order mark, where the content is no almanac.</summary>
    private static NavigationData? ReadAlmanac(InputBuffer input, string name, GpsTime near)
    {
        if (input.Peek(TextEncodings.Utf8Mark.Length).SequenceEqual(TextEncodings.Utf8Mark))
        {
            input.Advance(TextEncodings.Utf8Mark.Length);
        }

        ReadOnlySpan<byte> head = input.Peek(InputLimits.RecognitionBytes);
        if (TextEncodings.Wide(head) is not { } wide)
        {
            return AlmanacReader.Recognises(head) ? AlmanacReader.Read(input, name, near) : null;
        }

        if (!AlmanacReader.Recognises(Encoding.UTF8.GetBytes(wide.GetString(head).TrimStart('\uFEFF'))))
        {
            return null;
        }

        using Stream narrowed = Encoding.CreateTranscodingStream(input, wide, Encoding.UTF8, leaveOpen: true);
        using var text = new InputBuffer(narrowed, input.CancellationToken);
        return ReadAlmanac(text, name, near);
    }

    private static NavigationData ReadEphemerides(InputBuffer input, string name, GpsTime? noon)
    {
        string beginning = Quotation.Of(input.Peek(InputLimits.RecognitionBytes));
        var source = InputSource.FromStream(input, name);
        try
        {
            source = noon is { } day ? source.WithDate(DateOnly.FromDateTime(day.ToCalendar())) : source;
            return GnssReader.Read(source, input.CancellationToken).Navigation ?? throw new InputFileException(
                ErrorCode.WrongKindOfFile, name, null, "The file holds no almanac or broadcast ephemerides, which a plan needs.");
        }
        catch (InputFileException refusal) when (refusal.Code == ErrorCode.UnknownFormat)
        {
            string cause = $"This is not a YUMA or SEM almanac, a navigation file or a receiver's log: it begins {beginning}.";
            throw new InputFileException(ErrorCode.UnknownFormat, name, null, cause, refusal);
        }
    }
}
