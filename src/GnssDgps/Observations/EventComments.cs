namespace GnssDgps.Observations;

/// <summary>Lines of an event that say something to the program.</summary>
internal static class EventComments
{
    /// <summary>Stands under a single event that is in receiver time, whatever its file says of the others.</summary>
    public const string ReceiverTime = "THIS EVENT TIME IS A READING OF THE RECEIVER CLOCK";

    /// <summary>What RTKLIB-EX's convbin writes under a time mark that the receiver took while it did not know the time.</summary>
    public const string InvalidTime = "Time mark is not valid";
}
