namespace GnssDgps.Photos;

/// <summary>An epoch along one axis.</summary>
internal readonly record struct AxisSample(double TimeS, double PositionM, double? VelocityMps);

/// <summary>A value and the variance of its error.</summary>
internal readonly record struct Estimate(double Value, double Variance);

/// <summary>
/// The cubic through two epochs along one axis: the chord, bent by an acceleration and a jerk. Both follow from the neighbouring
/// positions (Lagrange's cubic) and again from the two velocities (Hermite's); the two are weighted by their errors.
/// </summary>
internal readonly record struct AxisCurve(
    AxisSample? Before, AxisSample Start, AxisSample End, AxisSample? After, double PositionNoiseM, double VelocityNoiseMps)
{
    /// <summary>One sigma of the acceleration where nothing measures it: a drone's gentle turn.</summary>
    private const double UnknownAccelerationMps2 = 2;

    /// <summary>
    /// The mean of the accelerations at the two ends misses by about this share of their difference when a turn begins nearby.
    /// </summary>
    private const double KinkShare = 0.2;

    private double SpanS => End.TimeS - Start.TimeS;

    private double ChordMps => Slope(Start, End);

    /// <summary>The position so many seconds after the start, with the variance that interpolation adds.</summary>
    public Estimate Interpolate(double elapsedS)
    {
        (Estimate acceleration, double jerk) = Bend();
        double sag = elapsedS * (SpanS - elapsedS) / 2;
        return new Estimate(
            Start.PositionM + (ChordMps * elapsedS) - (sag * (acceleration.Value + (jerk * (elapsedS - (SpanS / 2)) / 3))),
            sag * sag * (acceleration.Variance + Square(KinkShare / 2 * jerk * SpanS)));
    }

    /// <summary>The position from one end's position and both velocities, which must be known.</summary>
    public Estimate Carry(double elapsedS, bool fromStart)
    {
        double acceleration = (End.VelocityMps!.Value - Start.VelocityMps!.Value) / SpanS;
        (AxisSample from, double stepS) = fromStart ? (Start, elapsedS) : (End, elapsedS - SpanS);
        return new Estimate(
            from.PositionM + (from.VelocityMps!.Value * stepS) + (acceleration * stepS * stepS / 2),
            Square(VelocityNoiseMps * stepS)
                + (Square(KinkShare * stepS * stepS / 2) * (Square(acceleration) + Square(UnknownAccelerationMps2))));
    }

    private static double Square(double value) => value * value;

    private static double Slope(AxisSample from, AxisSample to) => (to.PositionM - from.PositionM) / (to.TimeS - from.TimeS);

    private static double Acceleration(AxisSample first, AxisSample middle, AxisSample last) =>
        2 * (Slope(middle, last) - Slope(first, middle)) / (last.TimeS - first.TimeS);

    /// <summary>The acceleration at the middle of the span, and the jerk.</summary>
    private (Estimate Acceleration, double Jerk) Bend()
    {
        Estimate? byVelocity = (End.VelocityMps - Start.VelocityMps) / SpanS is double change
            ? new Estimate(change, 2 * Square(VelocityNoiseMps / SpanS))
            : null;
        double? early = Before is { } before ? Acceleration(before, Start, End) : null;
        double? late = After is { } after ? Acceleration(Start, End, after) : null;
        double noise = Square(PositionNoiseM / (SpanS * SpanS));
        if (early is null || late is null)
        {
            // The chord's slope may hold a step here, so it gives no jerk.
            Estimate? oneSided = (early ?? late) is double only ? new Estimate(only, (6 * noise) + Square(2 * KinkShare * only)) : null;
            Estimate found = oneSided is { } one && byVelocity is { } other
                ? Blend(one, other).Mean
                : oneSided ?? byVelocity ?? new Estimate(0, Square(UnknownAccelerationMps2));
            return (found with { Variance = found.Variance + Square(KinkShare * found.Value) }, 0);
        }

        double spread = late.Value - early.Value;
        double jerk = 3 * spread / (After!.Value.TimeS - Before!.Value.TimeS);
        var byPosition = new Estimate((early.Value + late.Value) / 2, noise + Square(KinkShare * spread));

        // Real motion keeps the velocities' acceleration near those at the two ends; beyond that a velocity is faulty.
        if (byVelocity is not { } measured
            || Math.Abs(measured.Value - byPosition.Value) > Math.Abs(spread) + (4 * Math.Sqrt(noise + measured.Variance)))
        {
            return (byPosition, jerk);
        }

        // In a steady turn the positions are far better than at a kink, so they give way only as far as the velocities disagree beyond
        // their own noise.
        double kink = Square(KinkShare * spread);
        double doubt = noise + Math.Clamp(Square(measured.Value - byPosition.Value) - (9 * measured.Variance), kink / 16, kink);
        (Estimate mean, double weight) = Blend(byPosition with { Variance = doubt }, measured);
        mean = mean with { Variance = (Square(1 - weight) * byPosition.Variance) + (Square(weight) * measured.Variance) };
        double jerkByVelocity = 6 * (Start.VelocityMps!.Value + End.VelocityMps!.Value - (2 * ChordMps)) / (SpanS * SpanS);

        // Hermite's jerk magnifies noise more than Lagrange's does, so it counts only as far as the velocities are the better source.
        return (mean, jerk + (weight * weight * (jerkByVelocity - jerk)));
    }

    /// <summary>The mean weighted by inverse variance, and the second estimate's share in it.</summary>
    private static (Estimate Mean, double Weight) Blend(Estimate first, Estimate second)
    {
        double weight = first.Variance / (first.Variance + second.Variance);
        return (new Estimate(first.Value + (weight * (second.Value - first.Value)), weight * second.Variance), weight);
    }
}
