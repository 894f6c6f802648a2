using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.TextFormats;

namespace GnssDgps.Rinex;

/// <summary>
/// Reads the epochs of RINEX 2, where the epoch line lists the satellites and only its place says whose a line of values is.
/// An epoch with lines lost or added is therefore left out whole.
/// </summary>
internal sealed class Version2ObservationReader(LineReader lines, ObservationHeader header, ReadingLog log)
    : ObservationReader(lines, header, log)
{
    private const int NamesPerLine = 12;
    private const int NamesColumn = 32;
    private const int NameWidth = 3;
    private const int ValuesPerLine = 5;

    private readonly SatelliteId[] satellites = new SatelliteId[InputLimits.RecordsPerEpoch];

    protected override bool ReadSatellites(int count)
    {
        int types = Header.Types.CommonCount;
        if (types == 0 || !TryReadNames(count))
        {
            return LeaveOut("The epoch's list of satellites or of observation types is damaged, so the epoch was left out.");
        }

        // How many observations were gathered before the first damaged record; negative while there is none.
        int beforeDamage = -1;
        for (int i = 0; i < count; i++)
        {
            bool intact = true;
            for (int first = 0; first < types; first += ValuesPerLine, Lines.Advance())
            {
                // The last record's empty lines go when a file's end is trimmed.
                if (Lines.AtEnd && (i < count - 1 || first == 0))
                {
                    ReportCutOff();
                    return false;
                }

                if (!Record.TryParse(Lines.Current, first, Math.Min(ValuesPerLine, types - first)))
                {
                    if (Lines.IsUnfinished || BeginsRecord())
                    {
                        return LeaveOut("The epoch has too few lines for its satellites and was left out.");
                    }

                    if (intact)
                    {
                        ReportUnreadableSatellite();
                    }

                    intact = false;
                }
                else if (Lines.AtEnd && Log.First(DiagnosticCode.TruncatedFile) is null)
                {
                    Log.Add(DiagnosticCode.TruncatedFile, Lines.Number,
                        "The file ends before the last line of its last satellite, whose remaining values are taken as missing.");
                }
            }

            if (!intact && beforeDamage < 0)
            {
                beforeDamage = GatheredCount;
            }

            if (intact && satellites[i].Number > 0 && Header.Types.LayoutOf(satellites[i].System) is { } layout)
            {
                Gather(satellites[i], layout);
            }
        }

        int linesPerSatellite = (types + ValuesPerLine - 1) / ValuesPerLine;
        return CheckSurplus(count * linesPerSatellite, beforeDamage);
    }

    /// <summary>
    /// A few lines of values too many mean that lines were added and the satellites shifted; many, that the next epoch line is lost.
    /// </summary>
    private bool CheckSurplus(int expectedLines, int beforeDamage)
    {
        long end = Lines.Number;
        while (!Lines.AtEnd && Lines.Current.IsBlank())
        {
            Lines.Advance();
        }

        bool valuesFollow = !Lines.IsUnfinished && Record.TryParse(Lines.Current, 0, ValuesPerLine);
        int surplus = SkipToRecord(report: true);
        if (beforeDamage >= 0 && (surplus > 0 || Lines.Number > end))
        {
            GatheredCount = beforeDamage;
        }
        else if (surplus > 0 && valuesFollow && surplus <= Math.Max(1, expectedLines / 3))
        {
            Log.Add(DiagnosticCode.DamagedRecord, EpochLineNumber, "The epoch has too many lines for its satellites and was left out.");
            return false;
        }

        return GatheredCount > 0 || beforeDamage < 0;
    }

    private bool TryReadNames(int count)
    {
        char unnamed = Header.Version.System is 'R' or 'E' ? Header.Version.System : 'G';
        for (int i = 0; i < count; i++)
        {
            if (i > 0 && i % NamesPerLine == 0)
            {
                Lines.Advance();
                if (!Lines.Current.Field(0, NamesColumn).IsBlank())
                {
                    return false;
                }
            }

            ReadOnlySpan<byte> name = Lines.Current.Field(NamesColumn + (NameWidth * (i % NamesPerLine)), NameWidth);
            if (name.IsBlank())
            {
                return false;
            }

            if (!name.TrySatellite(unnamed, out satellites[i]) && !Lines.IsUnfinished && !SkipsUnknownSystem(name))
            {
                Log.Add(DiagnosticCode.DamagedRecord, Lines.Number, "A satellite's name is damaged, so its record was left out", name);
            }
        }

        Lines.Advance();
        return true;
    }

    private bool LeaveOut(string cause)
    {
        if (Lines.IsUnfinished)
        {
            ReportCutOff();
        }
        else
        {
            Log.Add(DiagnosticCode.DamagedRecord, EpochLineNumber, cause);
        }

        if (Lines.Number == EpochLineNumber)
        {
            Lines.Advance();
        }

        SkipToRecord(report: false);
        return false;
    }
}
