using GnssDgps.Computing;

namespace GnssDgps.Positioning.Motion;

/// <summary>
/// Solves one stretch for position, velocity and clock at every epoch, from its pseudoranges, Doppler shifts and time-differenced
/// carriers, tied by a motion model (Suzuki, Sensors 23(3), 1205). The robust limits start wide and narrow round by round, so that
/// a poor start does not decide which measurements are believed (graduated non-convexity).
/// </summary>
internal sealed class TrajectorySolver(Node[] nodes, RangeModel model)
{
    private const int Rounds = 10;

    /// <summary>The limits halve in each of this many first rounds. Standstills are looked for after them.</summary>
    private const int NarrowingRounds = 5;

    /// <summary>The motion is learnt once gross errors no longer pass for it.</summary>
    private const int FirstLearningRound = 3;

    /// <summary>Carriers join once codes and Doppler have given the steps to decimetres.</summary>
    private const int FirstCarrierRound = 2;

    /// <summary>Keeps a state that nothing measures where it is: a sigma of 10 km per round.</summary>
    private const double DampingPerM2 = 1e-8;

    private readonly Slab<double> storage = new(isReusable: true);

    /// <summary>Leaves the solution and its covariance in the nodes.</summary>
    public void Solve(Work work)
    {
        var lasting = new LastingResiduals(nodes, model);
        var codes = new CodeLevels(nodes, model);
        var rates = new RateLevels(nodes, model);
        StartingClocks.Find(nodes, model);
        for (int round = 0; round < Rounds; round++)
        {
            double tolerance = Math.Pow(2, Math.Max(NarrowingRounds - round, 0));
            bool usesCarriers = round >= FirstCarrierRound;
            lasting.Renew();
            codes.Learn(tolerance);
            rates.LearnDopplers();
            if (usesCarriers)
            {
                rates.LearnCarriers();
            }

            if (round == NarrowingRounds)
            {
                Standstills.Find(nodes);
            }

            Work part = work.Part((double)round / Rounds, (round + 1.0) / Rounds);
            Step(tolerance, usesCarriers, learnsMotion: round >= FirstLearningRound, part);
        }

        lasting.Renew();
    }

    /// <summary>Solves the normal equations once, forward and back, with each node eliminated after the next has been tied to it.</summary>
    private void Step(double tolerance, bool usesCarriers, bool learnsMotion, Work work)
    {
        storage.Rewind();
        var system = new FrontalSystem(nodes.Length * StateSlots.UnknownsPerNode, (2 * StateSlots.Count) + 1, storage);
        var ranges = new RangeEquations(system, model, tolerance);
        var motion = new MotionEquations(system, model.Levels, tolerance);
        for (int n = 0; n < nodes.Length; n++)
        {
            work.Step(n, nodes.Length);
            StateSlots at = Open(system, n);
            AddOwnEquations(n, at, ranges, motion);
            if (n > 0)
            {
                StateSlots before = StateSlots.Of(system, n - 1);
                motion.Add(nodes[n - 1], before, nodes[n], at);
                if (usesCarriers)
                {
                    ranges.AddCarrierSteps(nodes[n - 1], before, nodes[n], at, (n * StateSlots.UnknownsPerNode) + StateSlots.Count);
                }

                Close(system, n - 1);
            }
        }

        Close(system, nodes.Length - 1);
        GoBack(system, motion, learnsMotion);
    }

    private static StateSlots Open(FrontalSystem system, int node)
    {
        for (int state = 0; state < StateSlots.Count; state++)
        {
            int unknown = (node * StateSlots.UnknownsPerNode) + state;
            system.Open(unknown);
            system.Add([system.SlotOf(unknown)], [1], DampingPerM2, 0);
        }

        return StateSlots.Of(system, node);
    }

    private static void Close(FrontalSystem system, int node)
    {
        for (int state = 0; state < StateSlots.Count; state++)
        {
            system.Close((node * StateSlots.UnknownsPerNode) + state, DampingPerM2);
        }
    }

    private void AddOwnEquations(int n, StateSlots at, RangeEquations ranges, MotionEquations motion)
    {
        Node node = nodes[n];
        ranges.AddCodes(node, at, nodes[Math.Max(n, 1)].StepS);
        ranges.AddDopplers(node, at);
        if (node.Kind == NodeKind.Anchor)
        {
            ranges.AddAnchor(node, at);
        }

        if (node.StandstillS > 0)
        {
            motion.AddStandstill(node, at);
        }
    }

    private void GoBack(FrontalSystem system, MotionEquations motion, bool withCovariance)
    {
        for (int n = nodes.Length - 1; n >= 0; n--)
        {
            // A later node's step of the carriers' clock, if it has one, was closed after this node's states.
            if (system.NextToReopen >= (n + 1) * StateSlots.UnknownsPerNode)
            {
                system.Reopen(count: 1, withCovariance);
            }

            system.Reopen(StateSlots.Count, withCovariance);
            StateSlots at = StateSlots.Of(system, n);
            at.AddSolution(system, nodes[n]);
            if (!withCovariance)
            {
                continue;
            }

            nodes[n].Covariance = at.PositionCovariance(system);
            nodes[n].VelocityVariance = at.VelocityVariance(system);
            if (n + 1 < nodes.Length)
            {
                motion.Measure(nodes[n], at, nodes[n + 1], StateSlots.Of(system, n + 1));
            }
        }

        if (withCovariance)
        {
            NoiseLevels levels = model.Levels;
            Array.ForEach([levels.Horizontal, levels.Vertical, levels.Path, levels.Drift, levels.Clock], level => level.Learn());
        }
    }
}
