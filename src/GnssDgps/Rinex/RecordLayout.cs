using GnssDgps.Observations;

namespace GnssDgps.Rinex;

/// <summary>
/// Which of a record's values make up which signal, for one system. Column <see cref="Count"/> stands for a value that the file lacks.
/// </summary>
internal sealed class RecordLayout
{
    /// <summary>The first letters of the types of code, phase, Doppler and strength.</summary>
    private const string Kinds = "CLDS";

    private readonly GnssSystem system;
    private readonly Dictionary<SignalId, int[]> columns = [];

    public RecordLayout(GnssSystem system, double version, List<string> types, double[] scales)
    {
        this.system = system;
        Types = types;
        Count = types.Count;
        Scales = Array.TrueForAll(scales, scale => scale == 1) ? null : scales;
        for (int column = 0; column < Count; column++)
        {
            string type = types[column];
            int kind = Kinds.IndexOf(type[0] == 'P' ? 'C' : type[0], StringComparison.Ordinal);
            if (kind >= 0 && SignalOf(type, version) is SignalId signal)
            {
                columns.TryAdd(signal, [Count, Count, Count, Count]);
                columns[signal][kind] = Math.Min(columns[signal][kind], column);
            }
        }

        Signals = [.. columns.Select(each => Unshared(each.Key, each.Value))];
        if (types.TrueForAll(type => type.Length == 2))
        {
            ShareCarrier("C1", "P1");
            ShareCarrier("P2", "C2");
        }
    }

    public List<string> Types { get; }

    public int Count { get; }

    /// <summary>What to divide each column by; null if nothing is scaled.</summary>
    public double[]? Scales { get; }

    public SignalColumns[] Signals { get; }

    public bool Uses(int column) => columns.Values.Any(signal => signal.Contains(column));

    private static SignalId? Signal(int band, char attribute) => SignalId.IsValid(band, attribute) ? new SignalId(band, attribute) : null;

    private SignalColumns Unshared(SignalId signal, int[] byKind) =>
        new(signal, Code: byKind[0], Phase: byKind[1], Doppler: byKind[2], Strength: byKind[3], RivalCode: Count, IsUsual: true);

    private SignalId? SignalOf(string type, double version) => type.Length switch
    {
        2 => FromVersion2(kind: type[0], band: type[1]),
        3 => FromVersion3(type, version),
        _ => null,
    };

    /// <summary>BeiDou's B1I is band 1 in RINEX 3.02 and band 2 elsewhere; from 3.04, band 1 is B1C, which has no I or Q.</summary>
    private SignalId? FromVersion3(string type, double version)
    {
        char kind = type[0];
        char band = type[1];
        char attribute = type[2];
        if (system == GnssSystem.BeiDou && band == '1' && !Types.Contains($"{kind}2{attribute}"))
        {
            bool numbersAsIn302 = version < 3.025 && !Types.Exists(other => other is [_, '2', _]);
            if (attribute is 'I' or 'Q' || (attribute == 'X' && numbersAsIn302))
            {
                return Signal(2, attribute);
            }
        }

        return Signal(band - '0', attribute);
    }

    /// <summary>
    /// RINEX 2 names no tracking mode, so each type gets the likeliest. The letters A to D are RINEX 2.12's civil signals.
    /// </summary>
    private SignalId? FromVersion2(char kind, char band)
    {
        if (system == GnssSystem.BeiDou)
        {
            return FromVersion2BeiDou(kind, band);
        }

        char precise = system == GnssSystem.Glonass ? 'P' : 'W';
        bool isCarrier = kind is not ('C' or 'P');
        bool hasOnlyP1 = Types.Contains("P1") && !Types.Contains("C1");
        return band switch
        {
            '1' when kind == 'P' || (isCarrier && (Types.Contains($"{kind}A") || hasOnlyP1)) => Signal(1, precise),
            '1' or 'A' => Signal(1, 'C'),
            'B' => Signal(1, 'X'),
            '2' when kind == 'P' || (isCarrier && (Types.Contains("P2") || !Types.Contains("C2"))) => Signal(2, precise),
            '2' or 'C' or 'D' => Signal(2, system == GnssSystem.Glonass ? 'C' : 'X'),
            _ => Signal(band - '0', 'X'),
        };
    }

    private SignalId? FromVersion2BeiDou(char kind, char band)
    {
        if (kind == 'P' && Types.Contains($"C{band}"))
        {
            return null;
        }

        bool isB1I = band == '2' || (band == '1' && !Types.Contains($"{kind}2"));
        if (isB1I)
        {
            return Signal(2, 'I');
        }

        return Signal(band - '0', band is '6' or '7' ? 'I' : 'X');
    }

    /// <summary>Lets a band's one phase, Doppler and strength pass to its other code for a satellite that lacks the usual one.</summary>
    private void ShareCarrier(string usualCode, string otherCode)
    {
        int usual = Array.FindIndex(Signals, signal => signal.Code == Types.IndexOf(usualCode));
        int other = Array.FindIndex(Signals, signal => signal.Code == Types.IndexOf(otherCode));
        if (usual < 0 || other < 0)
        {
            return;
        }

        SignalColumns lender = Signals[usual];
        SignalColumns borrower = Signals[other];
        bool hasCodeAlone = borrower.Phase == Count && borrower.Doppler == Count && borrower.Strength == Count;
        if (hasCodeAlone)
        {
            Signals[usual] = lender with { RivalCode = borrower.Code };
            Signals[other] = lender with { Signal = borrower.Signal, Code = borrower.Code, RivalCode = lender.Code, IsUsual = false };
        }
    }
}

/// <summary>Where one signal's values stand in a record.</summary>
/// <param name="Signal">The signal.</param>
/// <param name="Code">The column of the pseudorange.</param>
/// <param name="Phase">The column of the carrier phase.</param>
/// <param name="Doppler">The column of the Doppler shift.</param>
/// <param name="Strength">The column of the signal strength.</param>
/// <param name="RivalCode">The column of another code that may claim the last three, in RINEX 2.</param>
/// <param name="IsUsual">Whether this signal has them when both codes are there, or neither.</param>
internal readonly record struct SignalColumns(SignalId Signal, int Code, int Phase, int Doppler, int Strength, int RivalCode, bool IsUsual);
