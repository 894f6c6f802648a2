using System.Runtime.CompilerServices;
using GnssDgps.Observations;

namespace GnssDgps.Ranging;

/// <summary>The order in which bands and codes are taken where there is a choice.</summary>
internal static class SignalPreference
{
    /// <summary>No system has more bands than this.</summary>
    public const int MostBands = 6;

    private const int BandNumbers = 10;

    /// <summary>In the table: the system has no such band.</summary>
    private const sbyte No = -1;

    /// <summary>Per system, the rank of RINEX's band numbers 0 to 9. The band that every satellite and receiver has comes first.</summary>
    private static ReadOnlySpan<sbyte> BandRanks =>
    [
        No, 0, 1, No, No, 2, No, No, No, No, // GPS: L1, L2, L5
        No, 0, 1, 2, 3, No, 4, No, No, No, // GLONASS: G1, G2, G3, G1a, G2a
        No, 0, No, No, No, 1, 4, 2, 3, No, // Galileo: E1, E5a, E5b, E5, E6
        No, 3, 0, No, No, 4, 1, 2, 5, No, // BeiDou: B1I, B3, B2b, B1C, B2a, B2
        No, 0, 1, No, No, 2, 3, No, No, No, // QZSS: L1, L2, L5, L6
    ];

    /// <summary>
    /// For attributes A to Z. C, then W and P, which all GPS and GLONASS satellites send; then pilots, combinations and data channels.
    /// </summary>
    private static ReadOnlySpan<byte> AttributeRanks =>
        [12, 9, 0, 10, 11, 20, 20, 20, 6, 20, 20, 4, 15, 16, 20, 2, 3, 20, 8, 20, 20, 20, 1, 5, 14, 7];

    /// <summary>Whether the system is one that is solved and has the band.</summary>
    public static bool HasBand(GnssSystem system, int band) => BandRank(system, band) != No;

    /// <summary>0 for a system's first band, and so on. It is a rank only where <see cref="HasBand"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BandRank(GnssSystem system, int band) =>
        (int)system < GnssSystems.SolvedCount ? BandRanks[((int)system * BandNumbers) + band] : No;

    /// <summary>Lower is better.</summary>
    public static int AttributeRank(SignalId signal) => AttributeRanks[signal.Attribute - 'A'];
}
