using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using static System.FormattableString;

namespace GnssDgps.Rinex;

/// <summary>Reads the epochs of RINEX 3 and 4, where each satellite has one line that begins with its name.</summary>
internal sealed class Version3ObservationReader(LineReader lines, ObservationHeader header, ReadingLog log)
    : ObservationReader(lines, header, log)
{
    private const int NameWidth = 3;

    protected override bool ReadSatellites(int count)
    {
        int found = 0;

        // How many observations were gathered before the first damaged record; negative while there is none.
        int beforeDamage = -1;
        for (Lines.Advance(); found < count && !Lines.AtEnd; Lines.Advance())
        {
            ReadOnlySpan<byte> line = Lines.Current;
            RecordLayout? layout = line.TrySatellite('G', out SatelliteId satellite) ? Header.Types.LayoutOf(satellite.System) : null;
            bool intact;
            if (layout is not null && Record.TryParse(line[NameWidth..], 0, layout.Count))
            {
                intact = Gather(satellite, layout);
            }
            else if (line.IsBlank())
            {
                continue;
            }
            else if (line[0] == '>' || BeginsRecord())
            {
                break;
            }
            else if (Lines.IsUnfinished)
            {
                continue;
            }
            else
            {
                intact = SkipsUnknownSystem(line) || Reject(satellite, layout);
            }

            if (!intact && beforeDamage < 0)
            {
                beforeDamage = GatheredCount;
            }

            found++;
        }

        if (found < count && Lines.AtEnd)
        {
            ReportCutOff();
            return false;
        }

        if (found < count && beforeDamage < 0)
        {
            Log.Add(DiagnosticCode.DamagedRecord, EpochLineNumber, Invariant($"The epoch announces {count} satellites but has {found}."));
        }

        // Where the count is off too, the damage may have swallowed an epoch line, and what follows it belongs to another time.
        if (beforeDamage >= 0 && (found < count || SkipToRecord(report: true) > 0))
        {
            GatheredCount = beforeDamage;
        }

        return GatheredCount > 0 || (found == count && beforeDamage < 0);
    }

    private bool Reject(SatelliteId satellite, RecordLayout? layout)
    {
        if (layout is null && satellite.Number > 0)
        {
            Log.Add(DiagnosticCode.DamagedRecord, Lines.Number,
                $"The header lists no observation types for {satellite.System.Name()}, so {satellite} was left out.");
        }
        else
        {
            ReportUnreadableSatellite();
        }

        return false;
    }
}
