using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Guarding;

/// <summary>The test of <see cref="ModeGuard"/> with no hindsight: its stretch is the one that ends at the present epoch.</summary>
internal sealed class RunningGuard
{
    /// <summary>A longer stretch would take minutes to show a fault that begins now.</summary>
    private const int MostEpochs = 20;

    private readonly List<Enu> differencesM = [];
    private readonly List<Enu> inSigmas = [];

    /// <summary>Takes an epoch that has its code solution and a carrier solution for it. Null while the two modes agree.</summary>
    public Enu? Disagreement(RoverEpoch epoch, Enu offset, in EnuCovariance covariance, double ionospherePerM)
    {
        if (differencesM.Count == MostEpochs)
        {
            differencesM.RemoveAt(0);
            inSigmas.RemoveAt(0);
        }

        differencesM.Add(offset - epoch.Offset);
        inSigmas.Add(ModeGuard.InSigmas(differencesM[^1], covariance.Plus(epoch.Covariance), ionospherePerM * epoch.BaselineM));
        if (!ModeGuard.StretchDisagrees(inSigmas))
        {
            return null;
        }

        Enu disagreementM = ModeGuard.Median(differencesM);
        differencesM.Clear();
        inSigmas.Clear();
        return disagreementM;
    }
}
