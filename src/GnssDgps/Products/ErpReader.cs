using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Reads the pole from an IGS ERP file of version 2: free text, then rows that begin with the MJD, x and y.</summary>
internal sealed class ErpReader(LineReader lines, ReadingLog log) : ProductReader(lines, log)
{
    /// <summary>The modified Julian dates of 1980-01-06, when GPS time began, and of 2100-01-01.</summary>
    private const double FirstMjd = 44_244;
    private const double LastMjd = 88_069;

    private const double ArcsecPerUnit = 1e-6;

    /// <summary>The pole has never been this far from its origin.</summary>
    private const double GreatestArcsec = 1;

    public static bool Begins(ReadOnlySpan<byte> line) =>
        Ascii.EqualsIgnoreCase(TextFields.TakeWord(ref line), "version"u8) && TextFields.TakeWord(ref line).SequenceEqual("2"u8);

    public override ProductContent? Read()
    {
        List<Sample<(double XArcsec, double YArcsec)>> poles = [];
        for (Lines.Advance(); !AtEnd; Lines.Advance())
        {
            ReadOnlySpan<byte> line = Lines.Current;
            bool hasDate = TextFields.TakeWord(ref line).TryNumber(out double mjd) && mjd is >= FirstMjd and <= LastMjd;
            if (hasDate && TryTakeAngle(ref line, out double xArcsec) && TryTakeAngle(ref line, out double yArcsec) && !line.IsBlank())
            {
                InputLimits.ProductEpochs.Check(poles.Count + 1, Log.File, Lines.Number);
                poles.Add(new(default(GpsTime).AddSeconds(Math.Round((mjd - FirstMjd) * GpsTime.SecondsPerDay)), (xArcsec, yArcsec)));
            }
            else if (hasDate || (poles.Count > 0 && !Lines.Current.IsBlank()))
            {
                Damaged("The row has no possible date and pole, and was left out");
            }
        }

        GpsTime[] epochs = [.. poles.Select(pole => pole.Time).Distinct().Order()];
        return epochs.Length == 0 ? null : new ProductContent(new ProductFile(Log.File, ProductKind.EarthRotation, "ERP")
        {
            Version = "2",
            First = epochs[0],
            Last = epochs[^1],
            IntervalS = Samples.IntervalS(epochs),
            RecordCount = poles.Count,
        })
        { Poles = poles };
    }

    private static bool TryTakeAngle(ref ReadOnlySpan<byte> text, out double arcsec)
    {
        bool isNumber = TextFields.TakeWord(ref text).TryNumber(out double units);
        arcsec = units * ArcsecPerUnit;
        return isNumber && Math.Abs(arcsec) <= GreatestArcsec;
    }
}
