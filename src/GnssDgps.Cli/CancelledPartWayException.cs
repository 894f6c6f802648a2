namespace GnssDgps.Cli;

/// <summary>A cancellation that came after some outputs were in place. Its message says which.</summary>
internal sealed class CancelledPartWayException(string message) : OperationCanceledException(message);
