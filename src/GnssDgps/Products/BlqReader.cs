using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps.Products;

/// <summary>Reads ocean loading in BLQ format: for each site a name, then three rows of amplitudes and three of phases.</summary>
internal sealed class BlqReader(LineReader lines, ReadingLog log) : ProductReader(lines, log)
{
    private const int Rows = 2 * OceanLoadingSite.Directions;

    /// <summary>The largest loading on Earth is about 0.1 m.</summary>
    private const double GreatestAmplitudeM = 0.5;

    private readonly List<OceanLoadingSite> sites = [];

    /// <summary>The site whose rows are being read; null between sites and after damage.</summary>
    private OceanLoadingSite? site;
    private int rowsRead;
    private bool isSkipping;

    /// <summary>The format has no first line of its own. It is known by its provider's heading, or by a site's six rows.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        if (head.IndexOf("$$ Ocean loading displacement"u8) >= 0)
        {
            return true;
        }

        Span<double> row = stackalloc double[OceanLoadingSite.Tides];
        int rows = 0;
        foreach (Range range in head.SplitAny("\r\n"u8))
        {
            if (head[range].IsEmpty)
            {
                continue;
            }

            rows = TryRow(head[range], row) && IsPossible(row, rows) ? rows + 1 : 0;
            if (rows == Rows)
            {
                return true;
            }
        }

        return false;
    }

    public override ProductContent? Read()
    {
        Span<double> row = stackalloc double[OceanLoadingSite.Tides];
        for (; !AtEnd; Lines.Advance())
        {
            ReadOnlySpan<byte> line = Lines.Current.TrimStart(" \t"u8);
            if (line.StartsWith("$$"u8))
            {
                ReadComment(line);
            }
            else if (line.Count((byte)'.') > Rows || (site is not null && rowsRead > 0 && line.Contains((byte)'.')))
            {
                ReadRow(line, row);
            }
            else if (!line.IsBlank())
            {
                Begin(Text(line));
            }
        }

        NoteUnfinished(DiagnosticCode.TruncatedFile);
        var file = new ProductFile(Log.File, ProductKind.OceanLoading, "BLQ")
        {
            RecordCount = sites.Count,
            Stations = [.. sites.Select(each => each.Name)],
        };
        return sites.Count == 0 ? null : new ProductContent(file) { Sites = sites };
    }

    private static bool TryRow(ReadOnlySpan<byte> line, Span<double> row)
    {
        foreach (ref double value in row)
        {
            ReadOnlySpan<byte> word = TextFields.TakeWord(ref line);
            if (!word.TryNumber(out value) || !word[..^1].Contains((byte)'.'))
            {
                return false;
            }
        }

        return line.IsBlank();
    }

    private static bool IsPossible(ReadOnlySpan<double> row, int index)
    {
        foreach (double value in row)
        {
            if (index < OceanLoadingSite.Directions ? value is < 0 or > GreatestAmplitudeM : Math.Abs(value) > 360)
            {
                return false;
            }
        }

        return true;
    }

    private void Begin(string name)
    {
        NoteUnfinished(DiagnosticCode.DamagedRecord);
        var amplitudesM = new double[OceanLoadingSite.Directions, OceanLoadingSite.Tides];
        var phasesDeg = new double[OceanLoadingSite.Directions, OceanLoadingSite.Tides];
        site = new OceanLoadingSite(name, null, amplitudesM, phasesDeg);
        rowsRead = 0;
        isSkipping = false;
    }

    /// <summary>A name with no rows at all is the provider's closing remark, such as "Warnings:".</summary>
    private void NoteUnfinished(DiagnosticCode code)
    {
        if (site is not null && (rowsRead > 0 || site.Position is not null))
        {
            Log.Add(code, Lines.Number, $"Site {site.Name} has fewer than its six rows and was left out.");
        }
    }

    private void ReadComment(ReadOnlySpan<byte> line)
    {
        int at = line.IndexOf("lon/lat:"u8);
        ReadOnlySpan<byte> rest = at < 0 ? default : line[(at + "lon/lat:".Length)..];
        if (site is not null
            && TextFields.TakeWord(ref rest).TryNumber(out double longitudeDeg) && Math.Abs(longitudeDeg) <= 360
            && TextFields.TakeWord(ref rest).TryNumber(out double latitudeDeg) && Math.Abs(latitudeDeg) <= 90)
        {
            site = site with { Position = new Geodetic(latitudeDeg, Math.IEEERemainder(longitudeDeg, 360), 0).ToEcef() };
        }
    }

    private void ReadRow(ReadOnlySpan<byte> line, Span<double> row)
    {
        if (site is null || !TryRow(line, row) || !IsPossible(row, rowsRead))
        {
            if (!isSkipping)
            {
                Damaged(site is null ? "The row belongs to no site and was left out" : $"A damaged row costs site {site.Name}");
            }

            site = null;
            isSkipping = true;
            return;
        }

        double[,] table = rowsRead < OceanLoadingSite.Directions ? site.AmplitudesM : site.PhasesDeg;
        for (int tide = 0; tide < row.Length; tide++)
        {
            table[rowsRead % OceanLoadingSite.Directions, tide] = row[tide];
        }

        if (++rowsRead == Rows)
        {
            InputLimits.LoadingSites.Check(sites.Count + 1, Log.File, Lines.Number);
            sites.Add(site);
            site = null;
        }
    }
}
