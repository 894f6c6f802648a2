namespace GnssDgps.Processing;

/// <summary>Holds a value until it is taken, so that whoever holds this does not keep the value in memory afterwards.</summary>
internal sealed class Owned<T>(T? value)
    where T : class
{
    private T? held = value;

    /// <exception cref="InvalidOperationException">It has been taken, or there never was one.</exception>
    public T Value => held ?? throw new InvalidOperationException($"No {typeof(T).Name} is held.");

    /// <inheritdoc cref="Value"/>
    public T Take()
    {
        T taken = Value;
        held = null;
        return taken;
    }
}
