using GnssDgps.Atmosphere;
using GnssDgps.Geodesy;
using GnssDgps.Orbits;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>Mends a recording's corrections with all that was learnt of its set-ups after they were made.</summary>
internal static class SetupHindsight
{
    /// <summary>A working value: by how much in chi-square another set-up's own solution must fit the base position better.</summary>
    private const double ClearlyBetter = 12;

    /// <summary>Time tags and true times differ by the receiver's clock offset, which is far less than this.</summary>
    private const double TagSlackS = 0.025;

    /// <summary>
    /// The set-up that the base position belongs to: the one in use at a time, unless records or ranges point to another.
    /// </summary>
    public static BaseSetup Anchor(List<BaseSetup> setups, Ecef marker, GpsTime time)
    {
        double Misfit(BaseSetup setup) =>
            setup.OwnOffset?.Misfit(marker.Offset(setup.AntennaOffset).RelativeTo(setup.Antenna), 0) ?? double.NaN;
        bool StatesIt(BaseSetup setup) => (setup.StatedMarker - marker)?.Length < MoveLimits.SamePointM;

        BaseSetup usual = setups.FindLast(setup => setup.Start <= time) ?? setups[0];
        BaseSetup chosen = StatesIt(usual) ? usual : setups.Find(StatesIt) ?? usual;
        double limit = Math.Min(Misfit(chosen) - ClearlyBetter, MoveLimits.Agreement);
        return setups.Where(setup => Misfit(setup) < limit && IsApart(setup, chosen)).MinBy(Misfit) ?? chosen;
    }

    /// <summary>Puts the anchor at the marker, and the other set-ups where their steps from it or their records say.</summary>
    public static void Place(List<BaseSetup> setups, BaseSetup anchor, Ecef marker)
    {
        Ecef shift = marker.Offset(anchor.AntennaOffset) - anchor.Antenna;
        anchor.SigmaM = IsPassing(setups, anchor.Number) ? StepM(setups, anchor.Number) : 0;
        bool isTied = true;
        for (int i = anchor.Number + 1; i < setups.Count; i++)
        {
            isTied &= !setups[i].IsAbsolute;
            setups[i].Antenna += isTied ? shift : default;
            setups[i].SigmaM = setups[i].IsAbsolute ? 0 : SigmaAcrossM(setups, i - 1, setups[i].StepSigmaM);
        }

        for (int i = anchor.Number - 1; i >= 0; i--)
        {
            setups[i].Antenna += shift;
            setups[i].SigmaM = SigmaAcrossM(setups, i + 1, setups[i + 1].StepSigmaM);
        }

        anchor.Antenna += shift;
    }

    /// <summary>
    /// Moves each epoch's corrections to its set-up's final position, and marks the epochs at which the antenna was under way.
    /// </summary>
    public static void Mend(List<EpochCorrections> epochs, List<BaseSetup> setups, BroadcastOrbits orbits)
    {
        // A break that hid no move ends no set-up.
        int[] numbers = new int[setups.Count];
        for (int i = 1; i < setups.Count; i++)
        {
            numbers[i] = numbers[i - 1] + (setups[i].Kind == MoveKind.None ? 0 : 1);
        }

        List<BaseSetup> creeps = setups.FindAll(setup => setup.Kind == MoveKind.Creep);
        for (int i = 0; i < epochs.Count; i++)
        {
            EpochCorrections epoch = epochs[i];
            BaseSetup setup = setups[epoch.Setup];
            double underWayM = Math.Max(UnderWayM(setups, epoch.Setup, epoch.Time), UnderWayM(setups, epoch.Setup + 1, epoch.Time));
            foreach (BaseSetup creep in creeps)
            {
                // A creep is found late, and may reach back over several set-ups.
                underWayM = Math.Max(underWayM, UnderWayM(setups, creep.Number, epoch.Time));
            }

            bool isElsewhere = epoch.BaseAntenna != setup.Antenna;
            epochs[i] = new EpochCorrections(epoch.Time, isElsewhere ? Shifted(epoch, setup.Antenna, orbits) : epoch.Segment)
            {
                IncludesAtmosphere = epoch.IncludesAtmosphere,
                IssueChanges = epoch.IssueChanges,
                Holes = epoch.Holes,
                BaseAntenna = setup.Antenna,
                BaseSigmaM = double.Hypot(setup.SigmaM, underWayM),
                Setup = numbers[epoch.Setup],
            };
        }
    }

    private static bool IsApart(BaseSetup one, BaseSetup other) => (one.Antenna - other.Antenna).Length > MoveLimits.SmallestMoveM;

    /// <summary>Whether a set-up is only a point on the antenna's way, between two moves that carriers measured.</summary>
    private static bool IsPassing(List<BaseSetup> setups, int number) =>
        number + 1 < setups.Count
        && setups[number].Kind == MoveKind.ByCarriers
        && setups[number + 1].Kind is MoveKind.ByCarriers or MoveKind.Creep
        && setups[number + 1].Left - setups[number].Settled < MoveLimits.ShortestStayS;

    /// <summary>The uncertainty one step from a set-up. The steps of one way are measured by the same rates, so theirs add up.</summary>
    private static double SigmaAcrossM(List<BaseSetup> setups, int from, double stepSigmaM) =>
        IsPassing(setups, from) ? setups[from].SigmaM + stepSigmaM : double.Hypot(setups[from].SigmaM, stepSigmaM);

    /// <summary>The length of the move into a set-up, with its uncertainty.</summary>
    private static double StepM(List<BaseSetup> setups, int number) =>
        double.Hypot((setups[number].Antenna - setups[number - 1].Antenna).Length, setups[number].StepSigmaM);

    /// <summary>The length of the move into a set-up, if it was going on at a time; otherwise 0.</summary>
    private static double UnderWayM(List<BaseSetup> setups, int number, GpsTime time)
    {
        if (number == 0 || number >= setups.Count)
        {
            return 0;
        }

        BaseSetup setup = setups[number];
        bool hasArrived = setup.Settled - time <= TagSlackS && !IsPassing(setups, number);
        return time - setup.Left > TagSlackS && !hasArrived ? StepM(setups, number) : 0;
    }

    /// <summary>An epoch's corrections as they would have been from another position. The ionosphere is taken to be the same.</summary>
    private static CorrectionFactor[] Shifted(EpochCorrections epoch, Ecef antenna, BroadcastOrbits orbits)
    {
        var from = new LocalFrame(epoch.BaseAntenna ?? antenna);
        var to = new LocalFrame(antenna);
        CorrectionFactor[] factors = [.. epoch.Rows];
        foreach (ref CorrectionFactor factor in factors.AsSpan())
        {
            if (orbits.Select(factor.Satellite, epoch.Time, factor.IssueOfData) is { } orbit)
            {
                double longerM = RangeM(orbit, epoch, to, from) - RangeM(orbit, epoch, from, from);
                factor = factor with
                {
                    CodeM = factor.CodeM + longerM,
                    RawCodeM = (float)(factor.RawCodeM + longerM),
                    CarrierM = factor.CarrierM + longerM,
                };
            }
        }

        return factors;
    }

    /// <summary>The modelled range from a point, of the signal that reached the base at an epoch.</summary>
    private static double RangeM(SatelliteOrbit orbit, EpochCorrections epoch, in LocalFrame point, in LocalFrame received)
    {
        double sinceReferenceS = epoch.Time - orbit.ReferenceTime;
        double travelS = (orbit.StateAt(sinceReferenceS).Position - received.Origin).Length / Wgs84.SpeedOfLightMps;
        double rangeM = Sky.RangeM(orbit.StateAt(sinceReferenceS - travelS), point.Origin, out Ecef direction);
        return rangeM + (epoch.IncludesAtmosphere ? 0 : new Troposphere(point).DelayM(point.ToEnu(direction).Up));
    }
}
