namespace GnssDgps.Computing;

/// <summary>
/// Our own accounts of damage in packed data. They are clearer than a library's, and so pass unchanged through the layers above.
/// </summary>
internal static class UnpackingFault
{
    /// <summary>It is set by name, since a native build cannot tell which assembly threw an exception.</summary>
    private const string OwnSource = "GnssDgps";

    public static InvalidDataException Of(string message, Exception? cause = null) => new(message, cause) { Source = OwnSource };

    public static bool IsOurs(InvalidDataException exception) => exception.Source == OwnSource;
}
