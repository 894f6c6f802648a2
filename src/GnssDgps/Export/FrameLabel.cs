using System.Globalization;
using GnssDgps.Geodesy;

namespace GnssDgps.Export;

/// <summary>A frame as files state it.</summary>
/// <param name="Short">For a column: the name and epoch as PROJ writes them, such as <c>IGS20@2024.246</c>.</param>
/// <param name="Sentences">For a header.</param>
internal sealed record FrameLabel(string Short, string Sentences)
{
    /// <summary>Null where there is nothing to say: the frame is the base's own, or the WGS 84 that every format presumes.</summary>
    public static FrameLabel? Of(CoordinateFrame? frame)
    {
        if (frame is null or { Name: CoordinateFrame.Wgs84Name })
        {
            return null;
        }

        // The name comes from a product's header, so only what is harmless in every format is kept.
        string name = string.Concat(frame.Name.Select(each => char.IsAsciiLetterOrDigit(each) || each is '(' or ')' ? each : '_'));
        return new FrameLabel(
            string.Create(CultureInfo.InvariantCulture, $"{name}@{frame.EpochYear:F3}"),
            $"{new CoordinateFrame(name, frame.EpochYear)}. {frame.Note}");
    }
}
