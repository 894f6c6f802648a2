using System.Text.Json.Serialization;

namespace GnssDgps.Positioning;

/// <summary>How many epochs fell short for one reason.</summary>
public readonly record struct ReasonCount
{
    internal ReasonCount(EpochReason reason, int count)
    {
        Reason = reason;
        Count = count;
    }

    /// <summary>The reason.</summary>
    [JsonRequired]
    public EpochReason Reason { get; init; }

    /// <summary>The number of epochs.</summary>
    [JsonRequired]
    public int Count { get; init; }
}
