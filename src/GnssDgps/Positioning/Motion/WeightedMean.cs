namespace GnssDgps.Positioning.Motion;

/// <summary>A weighted sum and its weight.</summary>
internal readonly record struct WeightedMean(double Sum, double Weight)
{
    public double Mean => Sum / Weight;

    public static WeightedMean Of(double value, double weight) => new(value * weight, weight);

    public WeightedMean Plus(WeightedMean other) => new(Sum + other.Sum, Weight + other.Weight);

    public WeightedMean Times(double factor) => new(Sum * factor, Weight * factor);
}
