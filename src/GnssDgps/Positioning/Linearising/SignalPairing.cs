using System.Runtime.CompilerServices;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Linearising;

/// <summary>
/// Pairs the rover's signals of one epoch with the base's corrections: one pair per satellite and band,
/// of the same code where both have it.
/// </summary>
/// <param name="sky">The rover's epoch, looked at from its reference point.</param>
/// <param name="window">The base epochs around it.</param>
/// <param name="clockM">The rover's clock offset by its standalone solution.</param>
internal readonly struct SignalPairing(Sky sky, CorrectionWindow window, double clockM)
{
    /// <summary>Far beyond what ionosphere and receiver delays put between two bands, and far below a millisecond's 300 km.</summary>
    private const double LargestBandDifferenceM = 10_000;

    /// <summary>Writes a row per common band of a satellite, the preferred band first, and gives the count.</summary>
    public int Pair(int viewIndex, EpochCorrections source, ReadOnlySpan<CorrectionFactor> factors, Span<SignalRow> rows)
    {
        ref readonly SatelliteView view = ref sky.Views[viewIndex];
        ReadOnlySpan<Observation> observations = sky.Epoch.Observations.Slice(view.First, view.Count);
        Span<Candidate> bestByBand = stackalloc Candidate[SignalPreference.MostBands];
        for (int i = 0; i < observations.Length; i++)
        {
            ref readonly Observation observation = ref observations[i];
            if (!sky.IsUsable(observation))
            {
                continue;
            }

            int band = observation.Signal.Band;
            ref Candidate best = ref bestByBand[SignalPreference.BandRank(view.Satellite.System, band)];
            for (int j = 0; j < factors.Length; j++)
            {
                if (factors[j].Signal.Band == band)
                {
                    var candidate = new Candidate(i, j, MatchOf(observation, factors[j]), CodeRank(observation, factors[j]));
                    if (candidate.IsBetterThan(best))
                    {
                        best = candidate;
                    }
                }
            }
        }

        int count = 0;
        foreach (ref readonly Candidate best in bestByBand)
        {
            if (best.Match != Match.None)
            {
                rows[count++] = Row(viewIndex, observations[best.Observation], window.Bring(source, factors[best.Factor]));
            }
        }

        return count < 2 ? count : KeepAgreeing(rows[..count], view.Satellite.System);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Match MatchOf(in Observation observation, in CorrectionFactor factor)
    {
        bool isSameCode = observation.Signal == factor.Signal;
        bool bothHaveCarrier = !double.IsNaN(observation.CarrierPhaseCycles + factor.CarrierM);
        if (bothHaveCarrier)
        {
            return isSameCode ? Match.SameCodeWithCarrier : Match.OtherCodeWithCarrier;
        }

        return isSameCode ? Match.SameCode : Match.OtherCode;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CodeRank(in Observation observation, in CorrectionFactor factor) =>
        SignalPreference.AttributeRank(observation.Signal) + SignalPreference.AttributeRank(factor.Signal);

    /// <summary>
    /// Of a satellite's bands, keeps those that agree with the one nearest to what is expected, and gives their count. Where few
    /// satellites have a band, its clock would share out such a fault, and no residual could place it.
    /// </summary>
    private int KeepAgreeing(Span<SignalRow> bands, GnssSystem system)
    {
        double nearestM = double.PositiveInfinity;
        foreach (ref readonly SignalRow row in bands)
        {
            if (Math.Abs(row.RawCodeM) < Math.Abs(nearestM))
            {
                nearestM = row.RawCodeM;
            }
        }

        int count = 0;
        foreach (ref readonly SignalRow row in bands)
        {
            if (Math.Abs(row.RawCodeM - nearestM) <= LargestBandDifferenceM)
            {
                bands[count++] = row;
            }
            else
            {
                sky.Faults?.Note(RangeFaultKind.FarFromOtherBands, system, sky.Epoch.Time, row.RawCodeM - nearestM);
            }
        }

        return count;
    }

    /// <summary>Observed less computed, plus the correction: in effect, the single difference between the receivers.</summary>
    private SignalRow Row(int viewIndex, in Observation observation, in TimedCorrection correction)
    {
        CorrectionFactor factor = correction.Factor;
        ExpectedRange expected = sky.Expected(sky.Views[viewIndex], observation.Signal.Band);
        double codeM = observation.PseudorangeM - expected.CodeM - clockM;
        double carrierM = Sky.CarrierRangeM(observation, expected.WavelengthM) - expected.CarrierM;
        return new SignalRow
        {
            CarrierM = carrierM + factor.CarrierM,
            CodeM = (float)(codeM + factor.CodeM),
            RawCodeM = (float)(codeM + factor.RawCodeM),
            SatelliteIndex = (ushort)viewIndex,
            Signal = observation.Signal,
            BaseSignal = factor.Signal,
            RoverStrength = SignalRow.Quarters(sky.StrengthDbHz(observation)),
            BaseStrength = SignalRow.Quarters(factor.StrengthDbHz),
            BaseArc = factor.Arc,
            BaseNoiseShare = factor.NoiseShare,
            CorrectionSigmaM = (float)factor.SigmaM,
            CodeStalenessS = correction.CodeStalenessS,
            CarrierStalenessS = correction.CarrierStalenessS,
            Flags = Flags(observation, factor),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SignalFlags Flags(in Observation observation, in CorrectionFactor factor)
    {
        bool lostLock = sky.Epoch.FollowsPowerFailure || (observation.LockIndicators & LockIndicators.LossOfLock) != 0;
        bool halfCycle = (observation.LockIndicators & LockIndicators.HalfCycle) != 0;
        return (lostLock ? SignalFlags.RoverLostLock : SignalFlags.None)
            | (halfCycle ? SignalFlags.RoverHalfCycle : SignalFlags.None)
            | (factor.HalfCycle ? SignalFlags.BaseHalfCycle : SignalFlags.None);
    }

    /// <summary>
    /// From worst to best. A carrier at both ends counts most, since the better modes need it; then equal codes, whose biases cancel.
    /// </summary>
    private enum Match
    {
        None,
        OtherCode,
        SameCode,
        OtherCodeWithCarrier,
        SameCodeWithCarrier,
    }

    /// <summary>An observation and a correction of one band, by their indexes. Of equal matches, the lower code rank wins.</summary>
    private readonly record struct Candidate(int Observation, int Factor, Match Match, int CodeRank)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsBetterThan(in Candidate other) => Match == other.Match ? CodeRank < other.CodeRank : Match > other.Match;
    }
}
