using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input.Unpacking;
using GnssDgps.Products;

namespace GnssDgps.Input;

/// <summary>Reads the precise products that a file unpacks to. An archive's other members are skipped and noted.</summary>
internal static class ProductReading
{
    /// <exception cref="InputFileException">The file gives no product.</exception>
    public static List<ProductContent> Read(InputSource source, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(source);
        List<ProductContent> contents = source.Until(cancellationToken).Read(stream => Read(stream, source.Name, cancellationToken));
        return contents.ConvertAll(content => content with { File = content.File with { FullPath = source.FullPath } });
    }

    private static List<ProductContent> Read(Stream raw, string name, CancellationToken cancellationToken)
    {
        List<ProductContent> contents = [];
        List<InputFileException> refusals = [];
        foreach (UnpackedFile unpacked in Unpacker.Open(raw, name, cancellationToken))
        {
            using var input = new InputBuffer(unpacked.Content, cancellationToken);
            try
            {
                contents.AddRange(Formats.ReadProducts(input, unpacked.Name));
                InputLimits.Headers.Check(contents.Count, name);
            }
            catch (InputFileException refusal) when (unpacked.IsMember && refusal.Code != ErrorCode.LimitExceeded)
            {
                refusals.Add(refusal);
            }
            catch (InvalidDataException damage) when (unpacked.IsMember)
            {
                refusals.Add(new InputFileException(ErrorCode.FileUnreadable, unpacked.Name, null, damage.Message, damage));
            }
        }

        if (contents.Count == 0)
        {
            throw UnpackedReading.NothingRead(name, refusals, "precise products");
        }

        ProductFile first = contents[0].File;
        first = first with { Diagnostics = [.. first.Diagnostics, .. UnpackedReading.Skipped(name, refusals, "precise products")] };
        contents[0] = contents[0] with { File = first };
        return contents;
    }
}
