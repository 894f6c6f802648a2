using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using static System.FormattableString;

namespace GnssDgps.Rinex;

/// <summary>The header lines that say how to read a satellite's record: observation types, scale factors and wavelength factors.</summary>
internal sealed class ObservationTypes(VersionLine version, ReadingLog log)
{
    /// <summary>Stands for the system in RINEX 2, which has one list for all.</summary>
    private const char AnySystem = '*';

    /// <summary>Stands for the type in a scale factor that lists none.</summary>
    private const string AnyType = "";

    private readonly Dictionary<char, TypeList> lists = [];
    private readonly Dictionary<(char System, string Type), int> scales = [];
    private readonly RecordLayout?[] layouts = new RecordLayout?[GnssSystems.Count];
    private readonly byte[] halfCycleBands = new byte[SatelliteId.MaxNumber + 1];
    private TypeList? openList;
    private (char System, int Factor) openScale = (AnySystem, 1);
    private bool changed;

    public bool IsEmpty => lists.Values.All(list => list.Types.Count == 0);

    /// <summary>The values in a RINEX 2 record, whatever its system.</summary>
    public int CommonCount => layouts[0]?.Count ?? 0;

    /// <summary>How a system's records are laid out; null if the header lists no types for it.</summary>
    public RecordLayout? LayoutOf(GnssSystem system) => layouts[(int)system];

    /// <summary>Bit 1 or 2 is set where RINEX 2 gives that band the half wavelength of a squaring receiver.</summary>
    public int HalfCycleBands(SatelliteId satellite) => satellite.System == GnssSystem.Gps ? halfCycleBands[satellite.Number] : 0;

    public bool TryApply(HeaderLine line) => line.Label switch
    {
        "# / TYPES OF OBSERV" => TryTypes(line, AnySystem, line.Content),
        "SYS / # / OBS TYPES" => TryTypes(line, version.IsVersion2 ? AnySystem : line.Content.At(0), line.Content.Field(1)),
        "OBS SCALE FACTOR" => TryScale(AnySystem, line.Content.Field(0, 6), line.Content.Field(12)),
        "SYS / SCALE FACTOR" => TryScale(line.Content.At(0), line.Content.Field(1, 5), line.Content.Field(10)),
        "WAVELENGTH FACT L1/2" when version.IsVersion2 => TryWavelengthFactors(line.Content),
        _ => true,
    };

    /// <summary>
    /// Puts the lines taken in to use. Returns the line and cause of a list that is shorter than it says; its system has no layout.
    /// </summary>
    public (long Line, string Cause)? Complete()
    {
        (long, string)? fault = null;
        for (int system = 0; changed && system < layouts.Length; system++)
        {
            char letter = ((GnssSystem)system).Letter();
            layouts[system] = null;
            if ((lists.GetValueOrDefault(letter) ?? lists.GetValueOrDefault(AnySystem)) is not { } list)
            {
                continue;
            }

            if (list.Types.Count < list.Stated)
            {
                fault ??= (list.Line, $"The header {list.DescribeCounts()}.");
            }
            else if (list.Types.Count > 0)
            {
                double[] factors = [.. list.Types.Select(type => ScaleOf(letter, type))];
                layouts[system] = new RecordLayout((GnssSystem)system, version.Version, list.Types, factors);
            }
        }

        foreach (TypeList list in lists.Values.Where(list => list.IsNew))
        {
            list.IsNew = false;
            ReportOddities(list);
        }

        changed = false;
        return fault;
    }

    private static List<string> Words(ReadOnlySpan<byte> text)
    {
        string capitals = Encoding.Latin1.GetString(text).ToUpperInvariant();
        return [.. capitals.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)];
    }

    /// <summary>Reports a list that is longer than it says, and its types that belong to no signal.</summary>
    private void ReportOddities(TypeList list)
    {
        if (list.Types.Count > list.Stated)
        {
            log.Add(DiagnosticCode.HeaderLineIgnored, list.Line,
                $"The header {list.DescribeCounts()}; the count was ignored and the list used.");
        }

        RecordLayout[] users = [.. layouts.OfType<RecordLayout>().Where(layout => layout.Types == list.Types)];
        foreach (string type in list.Types.Where((_, column) => users.Length > 0 && !users.Any(layout => layout.Uses(column))))
        {
            log.Unused(list.Line, $"observation type {Quotation.Of(Encoding.Latin1.GetBytes(type))}");
        }
    }

    /// <summary>The factor that is stated most narrowly holds.</summary>
    private int ScaleOf(char system, string type)
    {
        bool isScaled = scales.TryGetValue((system, type), out int factor)
            || scales.TryGetValue((system, AnyType), out factor)
            || scales.TryGetValue((AnySystem, type), out factor)
            || scales.TryGetValue((AnySystem, AnyType), out factor);
        return isScaled ? factor : 1;
    }

    private bool TryTypes(HeaderLine line, char system, ReadOnlySpan<byte> content)
    {
        ReadOnlySpan<byte> afterCount = content;
        if (TextFields.TakeWord(ref afterCount).TryInteger(out int stated))
        {
            openList = new TypeList(stated, line.Number);
            lists[system] = openList;
            content = afterCount;
        }
        else if (line.Content.At(0) != ' ')
        {
            openList = null;
        }

        changed = true;
        List<string> types = Words(content);
        if (openList is null || openList.Types.Count + types.Count > InputLimits.ObservationTypes)
        {
            return false;
        }

        openList.Types.AddRange(types);
        return true;
    }

    private bool TryScale(char system, ReadOnlySpan<byte> factorField, ReadOnlySpan<byte> typesField)
    {
        List<string> types = Words(typesField);
        if (!factorField.IsBlank())
        {
            if (!factorField.TryInteger(out int factor) || factor <= 0)
            {
                return false;
            }

            openScale = (system, factor);
            if (types.Count == 0)
            {
                // No list means every type of the system.
                scales.Keys.Where(key => key.System == system).ToList().ForEach(key => scales.Remove(key));
                types.Add(AnyType);
            }
        }

        types.ForEach(type => scales[(openScale.System, type)] = openScale.Factor);
        changed = true;
        return true;
    }

    private bool TryWavelengthFactors(ReadOnlySpan<byte> content)
    {
        // The line is the factors of L1 and L2 and a count, each I6, and then satellites as 3X,A1,I2. A factor of 2 is half a cycle.
        const int L1Bit = 1 << 1;
        const int L2Bit = 1 << 2;
        int halvedL1 = content.At(5) == '2' ? L1Bit : 0;
        int halvedL2 = content.At(11) == '2' ? L2Bit : 0;
        byte bands = (byte)(halvedL1 | halvedL2);
        if (!content.Field(12, 6).TryInteger(out int count) || count == 0)
        {
            Array.Fill(halfCycleBands, bands);
        }

        for (int i = 0; i < count; i++)
        {
            if (!content.Field(21 + (6 * i), 3).TrySatellite('G', out SatelliteId satellite))
            {
                return false;
            }

            halfCycleBands[satellite.Number] = bands;
        }

        return true;
    }

    private sealed class TypeList(int stated, long line)
    {
        public int Stated => stated;

        public long Line => line;

        public List<string> Types { get; } = [];

        public bool IsNew { get; set; } = true;

        public string DescribeCounts() => Invariant($"announces {stated} observation types but lists {Types.Count}");
    }
}
