using GnssDgps.Computing;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>One carrier of a fitted epoch.</summary>
/// <param name="Arc">Its arc.</param>
/// <param name="SatelliteIndex">The index of its satellite in the epoch.</param>
/// <param name="Row">Its equation, with the residual.</param>
internal readonly record struct FittedCarrier(Arc Arc, int SatelliteIndex, FitRow Row);

/// <summary>The carriers of the epoch that was fitted last, in satellite order. A workspace for one thread.</summary>
internal sealed class FittedCarriers
{
    private FittedCarrier[] carriers = [];
    private int count;

    public ReadOnlySpan<FittedCarrier> All => carriers.AsSpan(0, count);

    /// <summary>Enumerates each satellite's carriers, the preferred band first.</summary>
    public SatelliteEnumerator BySatellite => new(All);

    /// <summary>Picks the carriers from an epoch's rows, whose sources are indexes among the block's arcs.</summary>
    public void Fill(Block block, RoverEpoch epoch, ReadOnlySpan<FitRow> rows)
    {
        if (carriers.Length < rows.Length)
        {
            carriers = new FittedCarrier[2 * rows.Length];
        }

        ReadOnlySpan<BlockArc> arcs = block.Arcs;
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        int signal = 0;
        count = 0;
        foreach (ref readonly FitRow row in rows)
        {
            Arc arc = arcs[row.Source].Arc;
            if (!arc.IsCarrier)
            {
                continue;
            }

            // The rows are in the order of the signals.
            while (signals[signal].Pair != arc.Pair)
            {
                signal++;
            }

            carriers[count++] = new FittedCarrier(arc, signals[signal].SatelliteIndex, row);
        }
    }

    /// <summary>
    /// Gives each satellite its first carrier's residual. One whose code was faulty is used after all if a carrier of it is.
    /// </summary>
    public void RecordIn(RoverEpoch epoch)
    {
        bool usesMore = false;
        foreach (ReadOnlySpan<FittedCarrier> own in BySatellite)
        {
            ref SatelliteResult satellite = ref epoch.Satellites[own[0].SatelliteIndex];
            SatelliteStatus status = AnyHasWeight(own) ? SatelliteStatus.Used : satellite.Status;
            usesMore |= status != satellite.Status;
            satellite = satellite with { CarrierResidualM = own[0].Row.Residual, Status = status };
        }

        if (usesMore)
        {
            epoch.CountUsed();
        }
    }

    private static bool AnyHasWeight(ReadOnlySpan<FittedCarrier> some)
    {
        foreach (ref readonly FittedCarrier carrier in some)
        {
            if (carrier.Row.Weight > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Steps through the runs of carriers that belong to one satellite.</summary>
    public ref struct SatelliteEnumerator(ReadOnlySpan<FittedCarrier> all)
    {
        private ReadOnlySpan<FittedCarrier> rest = all;

        public ReadOnlySpan<FittedCarrier> Current { get; private set; }

        public readonly SatelliteEnumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            int length = 0;
            while (length < rest.Length && rest[length].SatelliteIndex == rest[0].SatelliteIndex)
            {
                length++;
            }

            Current = rest[..length];
            rest = rest[length..];
            return length > 0;
        }
    }
}
