using GnssDgps.Diagnostics;

namespace GnssDgps.Computing;

/// <summary>Holds all the layers and members of one file to <see cref="InputLimits"/>, so that a small archive cannot cost much.</summary>
/// <param name="name">The file.</param>
/// <param name="packedBytes">How much of the file is known to exist.</param>
/// <param name="cancellationToken">Stops every layer, also while it gives its reader nothing.</param>
internal sealed class UnpackingBudget(string name, Func<long> packedBytes, CancellationToken cancellationToken)
{
    private long unpackedBytes;
    private int members;

    public CancellationToken CancellationToken => cancellationToken;

    public void AddBytes(int count)
    {
        cancellationToken.ThrowIfCancellationRequested();
        InputLimits.UnpackedBytes.Check(unpackedBytes += count, name);
        InputLimits.SwollenBytes.Check(unpackedBytes - (InputLimits.UnpackingRatio * packedBytes()), name);
    }

    public void AddMember()
    {
        cancellationToken.ThrowIfCancellationRequested();
        InputLimits.Members.Check(++members, name);
    }

    public void CheckLayers(int count) => InputLimits.Layers.Check(count, name);

    public void CheckHeld(long bytes) => InputLimits.HeldBytes.Check(bytes, name);
}
