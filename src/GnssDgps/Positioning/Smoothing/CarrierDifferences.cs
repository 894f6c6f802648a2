namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Differences two epochs' carriers as they stand, before any cycle slip is looked for, for <see cref="TagSteps"/>.
/// A workspace for one thread.
/// </summary>
internal sealed class CarrierDifferences(SignalCatalog catalog)
{
    /// <summary>
    /// How fast the atmosphere and the reference point's error of some metres change a corrected carrier. A working value.
    /// </summary>
    private const double DriftMps = 0.001;

    /// <summary>Per signal pair: the index of its row in the previous epoch, if it had one.</summary>
    private readonly int[] previousIndexByPair = new int[catalog.Pairs.Length];

    /// <summary>Fills <paramref name="rows"/>, whose source is the satellite's index.</summary>
    public void Write(RoverEpoch previous, RoverEpoch epoch, double varianceFactor, FitRows rows)
    {
        ReadOnlySpan<SignalRow> earlier = previous.Signals;
        for (int i = 0; i < earlier.Length; i++)
        {
            previousIndexByPair[earlier[i].Pair] = i;
        }

        double gapS = epoch.ElapsedS - previous.ElapsedS;
        double driftM = DriftMps * gapS;
        rows.Clear();
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            int index = previousIndexByPair[signal.Pair];
            bool wasThere = index < earlier.Length && earlier[index].Pair == signal.Pair && earlier[index].HasCarrier;
            if (!wasThere || !signal.HasCarrier || signal.RoverLostLock || signal.BaseArc != earlier[index].BaseArc)
            {
                continue;
            }

            ref readonly SatelliteResult satellite = ref epoch.Satellites[signal.SatelliteIndex];
            ref readonly SignalPair pair = ref catalog.Pairs[signal.Pair];
            double noiseM2 = 2 * CarrierNoise.UsualVarianceM2 * CarrierNoise.Shape(signal, satellite.SinElevation);
            double staleS = signal.CarrierStalenessS + earlier[index].CarrierStalenessS;
            double varianceM2 = noiseM2 + (CarrierNoise.ClockWalkM2PerS(pair) * staleS) + (driftM * driftM);
            double earlierM = earlier[index].CarrierM - previous.Satellites[earlier[index].SatelliteIndex].Partial.Dot(previous.Offset);
            double weight = 1 / (varianceFactor * varianceM2);
            rows.Add(satellite.Partial, signal.CarrierM - earlierM, weight, pair.CarrierClock, signal.SatelliteIndex);
        }
    }
}
