using GnssDgps.Computing;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// The base receiver's clock offset, as ranges. It is followed by time-differenced carrier phase, which is smooth, and steered to the
/// codes, which are absolute. Carrier and code have a clock each, since some receivers step only one of them.
/// </summary>
/// <param name="includesAtmosphere">Whether the residuals hold the whole atmospheric delay.</param>
internal sealed class BaseClock(bool includesAtmosphere)
{
    private readonly double atmosphereToleranceMps =
        includesAtmosphere ? BaseTuning.SlipToleranceWholeAtmosphereMps : BaseTuning.SlipToleranceModelledAtmosphereMps;

    /// <summary>Room for the values whose median is wanted.</summary>
    private double[] samples = [];

    /// <summary>What to add to a code residual to remove the clock.</summary>
    public double CodeM { get; private set; }

    /// <summary>What to add to a carrier residual to remove the clock.</summary>
    public double CarrierM { get; private set; }

    /// <summary>Advances both clocks to an epoch, and marks the carriers that slipped.</summary>
    /// <returns>How far the code clock was steered beyond its prediction.</returns>
    public double Advance(in EpochSignals signals)
    {
        if (samples.Length < signals.Count)
        {
            samples = new double[2 * signals.Count];
        }

        double commonStepM = CommonCarrierStepM(signals);
        MarkCycleSlips(signals, commonStepM);
        double carrierStepM = FollowCarriers(signals, commonStepM);
        return FollowCodes(signals, carrierStepM);
    }

    /// <summary>The step that the carriers share. As a median it is not moved by the few that slipped.</summary>
    private double CommonCarrierStepM(in EpochSignals signals)
    {
        int count = 0;
        for (int i = 0; i < signals.Count; i++)
        {
            if (signals.IsUnbroken(i))
            {
                samples[count++] = signals.UnpredictedStepM(i);
            }
        }

        return count > 0 ? Median(count) : 0;
    }

    private void MarkCycleSlips(in EpochSignals signals, double commonStepM)
    {
        for (int i = 0; i < signals.Count; i++)
        {
            double toleranceM = SlipToleranceM(signals.Residuals[i].SinElevation, signals.Tracks[i].ElapsedS);
            bool movedAsPredicted = Math.Abs(signals.UnpredictedStepM(i) - commonStepM) < toleranceM;
            if (signals.IsUnbroken(i) && !movedAsPredicted)
            {
                signals.Continuities[i] = Continuity.CodeOnly;
            }
        }
    }

    /// <summary>Satellite clocks and the atmosphere make the prediction worse with time, and more so low in the sky.</summary>
    private double SlipToleranceM(double sinElevation, double elapsedS)
    {
        double atmosphereMps = atmosphereToleranceMps / Math.Max(sinElevation, BaseTuning.LeastSinElevation);
        return BaseTuning.SlipToleranceM + (elapsedS * (BaseTuning.SlipToleranceClockMps + atmosphereMps));
    }

    /// <summary>Sets the carrier clock so that the unbroken carriers' mean step is zero. Gives its step, or NaN without any.</summary>
    private double FollowCarriers(in EpochSignals signals, double commonStepM)
    {
        double sumM = 0;
        int count = 0;
        for (int i = 0; i < signals.Count; i++)
        {
            if (signals.IsUnbroken(i))
            {
                // The mean rate of a part of the satellites is not zero, and taking it for the clock's would bend the others' corrections.
                sumM = sumM + (signals.IsWhole ? signals.CarrierStepM(i) : signals.UnpredictedStepM(i)) - commonStepM;
                count++;
            }
        }

        if (count == 0)
        {
            return double.NaN;
        }

        double stepM = -commonStepM - (sumM / count) - CarrierM;
        CarrierM += stepM;
        return stepM;
    }

    /// <summary>Predicts the code clock by the carrier's step and steers it towards the codes. Gives the steering.</summary>
    private double FollowCodes(in EpochSignals signals, double carrierStepM)
    {
        double measuredM = ClockByCodesM(signals);
        double predictedM = CodeM + carrierStepM;
        bool carrierExplainsCodes = Math.Abs(measuredM - predictedM) < BaseTuning.CodeClockStepM;
        if (!carrierExplainsCodes)
        {
            predictedM = ClockByCodeStepsM(signals) ?? measuredM;
        }

        double gain = Math.Clamp(signals.ElapsedS / BaseTuning.ClockSteeringTimeS, 0, 1);
        double steeringM = (measuredM - predictedM) * gain;
        CodeM = predictedM + steeringM;
        return steeringM;
    }

    /// <summary>The clock that makes the median code correction zero, over one signal per satellite.</summary>
    private double ClockByCodesM(in EpochSignals signals)
    {
        int count = 0;
        foreach (ref readonly BaseResidual residual in signals.Residuals)
        {
            if (residual.IsPrimary)
            {
                samples[count++] = -residual.CodeM;
            }
        }

        return Median(count);
    }

    /// <summary>The clock that keeps the code corrections where they were at the previous epoch; null if it had none of them.</summary>
    private double? ClockByCodeStepsM(in EpochSignals signals)
    {
        int count = 0;
        for (int i = 0; i < signals.Count; i++)
        {
            if (signals.Continuities[i] != Continuity.New)
            {
                samples[count++] = signals.Tracks[i].CodeM - signals.Residuals[i].CodeM;
            }
        }

        return count > 0 ? Median(count) : null;
    }

    private double Median(int count) => Quantiles.Median(samples.AsSpan(0, count));
}
