using GnssDgps.Atmosphere;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>Fits a block's epochs one by one, with the slow unknowns held at their present values. A workspace for one thread.</summary>
internal sealed class EpochFitter(RoverEpoch[] track, SignalCatalog catalog, CodeErrors codeErrors, Unknowns unknowns)
{
    /// <summary>Errors are taken to follow Student's distribution with this many degrees of freedom, so that large ones lose their pull.</summary>
    private const double TailFreedom = 4;

    /// <summary>Per track, for its code and then its carrier: the index among the block's members.</summary>
    private readonly int[] memberOf = new int[2 * catalog.Tracks.Length];

    private Block block = null!;

    /// <summary>After a fit: the equations. A source is twice the index of the signal, plus 1 for its carrier.</summary>
    public FitRows Rows { get; } = new();

    /// <summary>For the caller's own equations.</summary>
    public FitRows Spare { get; } = new();

    /// <summary>Each group of codes has a clock of its own. Carriers share one across systems, since their biases hold the constant differences.</summary>
    public static int ClockKey(in Track track, bool isCarrier) => isCarrier ? track.CarrierClock : SignalCatalog.Bands + track.Group;

    /// <summary>Whether a fitted row's residual is more than so many of its sigmas before Student's weighting.</summary>
    public static bool IsBeyond(in FitRow row, double sigmas) =>
        row.Weight * row.Residual * row.Residual > row.Redundancy * (TailFreedom + 1) * sigmas * sigmas / (TailFreedom + (sigmas * sigmas));

    public void Load(Block next)
    {
        block = next;
        for (int i = 0; i < block.Members.Length; i++)
        {
            Arc arc = block.Members[i].Arc;
            memberOf[(2 * arc.Track) + (arc.IsCarrier ? 1 : 0)] = i;
        }
    }

    /// <summary>Fits the block's epochs and leaves the sums in its members.</summary>
    /// <param name="next">The block.</param>
    /// <param name="isRough">Whether the biases are first guesses, so that residuals say little about outliers.</param>
    public void Sum(Block next, bool isRough)
    {
        Load(next);
        foreach (ref Member member in block.Members.AsSpan())
        {
            (member.Weight, member.Residual, member.Partial, member.Squares, member.Freedom) = (0, 0, default, 0, 0);
        }

        (Ecef sum, int count) = (default, 0);
        foreach (RoverEpoch epoch in track.AsSpan(block.First, block.Count))
        {
            if (!TryFit(epoch, isRough, out Fit fit))
            {
                continue;
            }

            (sum, count) = (sum + epoch.Marker(fit.Offset), count + 1);
            foreach (ref readonly FitRow row in Rows.All)
            {
                ref Member member = ref MemberOf(epoch, row);
                member.Weight += row.Weight;
                member.Residual += row.Weight * row.Residual;
                member.Partial += row.Partial * row.Weight;
                member.Squares += (float)(row.Weight * row.Residual * row.Residual);
                member.Freedom += (float)row.Redundancy;
            }
        }

        block.MeanMarker = sum * (1.0 / Math.Max(count, 1));
    }

    public ref Member MemberOf(RoverEpoch epoch, in FitRow row) => ref block.Members[memberOf[(2 * epoch.Signals.AsSpan()[row.Source >> 1].Track) + (row.Source & 1)]];

    /// <summary>Fits one epoch of the block last loaded.</summary>
    public bool TryFit(RoverEpoch epoch, bool isRough, out Fit fit)
    {
        Fill(epoch);
        bool solved = Rows.TrySolve(out fit);
        if (!solved || isRough)
        {
            return solved;
        }

        // A gross error drags the others' residuals with it, so it goes before they are judged.
        if (LeastSquares.Worst(Rows.All, 8) >= 0 && !Rows.TrySolveExcluding(8, out fit))
        {
            return false;
        }

        foreach (ref FitRow row in Rows.All)
        {
            double redundancy = row.Redundancy + 1e-3;
            row.Weight *= (TailFreedom + 1) * redundancy / ((TailFreedom * redundancy) + (row.Weight * row.Residual * row.Residual));
        }

        return Rows.TrySolve(out fit);
    }

    private void Fill(RoverEpoch epoch)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        ReadOnlySpan<SatelliteResult> satellites = epoch.Satellites;
        ReadOnlySpan<Track> tracks = catalog.Tracks;
        double timeS = epoch.Solution.TimeTag - track[0].Solution.TimeTag, share = DelayKnots.Share(block, timeS, DelayKnots.IonosphereStepS);
        double slowShare = DelayKnots.Share(block, timeS, DelayKnots.SlowStepS), zenithM = unknowns.Between(block.Troposphere, slowShare);
        Rows.Clear();
        for (int i = 0; i < signals.Length; i++)
        {
            ref readonly SignalRow row = ref signals[i];
            ref readonly SatelliteResult satellite = ref satellites[row.View];
            ref readonly Track signal = ref tracks[row.Track];
            ref readonly Member code = ref block.Members[memberOf[2 * row.Track]];
            double shape = CarrierNoise.Shape(row, satellite.SinElevation), ionosphereM = signal.IonosphereRatio * unknowns.Between(code.Ionosphere, share);
            double commonM = (zenithM == 0 ? 0 : zenithM * Troposphere.WetMapping(satellite.SinElevation))
                + (code.PhaseCentre < 0 ? 0 : unknowns[code.PhaseCentre].Value * satellite.Partial.Up);
            if ((row.Flags & SignalFlags.FaultyCode) == 0)
            {
                double variance = (code.Arc.Scale * (codeErrors.Weighting == Weighting.Adaptive ? shape : codeErrors.Shape(row, satellite.SinElevation)))
                    + codeErrors.TransferVariance(row, signal, satellite.SinElevation, 0);
                Rows.Add(satellite.Partial, row.RawCodeM - unknowns[code.Arc.Unknown].Value - commonM - ionosphereM, 1 / variance, ClockKey(signal, isCarrier: false), 2 * i);
            }

            if (!double.IsNaN(row.CarrierM))
            {
                ref readonly Member carrier = ref block.Members[memberOf[(2 * row.Track) + 1]];
                Arc arc = carrier.Arc;
                double biasM = arc.OffsetM + unknowns[arc.Unknown].Value + unknowns.Between(carrier.Receiver, slowShare);
                double variance = (arc.Scale * shape) + (CarrierNoise.WanderM2PerS(signal.Satellite.System) * row.CarrierStalenessS);
                Rows.Add(satellite.Partial, row.CarrierM - biasM - commonM + ionosphereM, 1 / variance, ClockKey(signal, isCarrier: true), (2 * i) + 1);
            }
        }
    }
}
