namespace GnssDgps.Observations;

/// <summary>The letters and names of the constellations.</summary>
public static class GnssSystems
{
    internal const int Count = 7;

    /// <summary>The systems used for positions come first in <see cref="GnssSystem"/>.</summary>
    internal const int SolvedCount = 5;

    private const string Letters = "GRECJSI";

    /// <summary>The system's letter in RINEX, such as G.</summary>
    public static char Letter(this GnssSystem system) => Letters[(int)system];

    /// <summary>The system's name as people write it, such as GLONASS.</summary>
    public static string Name(this GnssSystem system) => system switch
    {
        GnssSystem.Galileo or GnssSystem.BeiDou or GnssSystem.NavIC => system.ToString(),
        _ => system.ToString().ToUpperInvariant(),
    };

    /// <summary>Finds the system that has an upper-case RINEX letter.</summary>
    public static bool TryFromLetter(char letter, out GnssSystem system)
    {
        // Asked for every record of a file, and seven letters are too few for a vector search to pay.
        for (int index = 0; index < Letters.Length; index++)
        {
            if (Letters[index] == letter)
            {
                system = (GnssSystem)index;
                return true;
            }
        }

        system = default;
        return false;
    }
}
