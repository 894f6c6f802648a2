using BenchmarkDotNet.Running;
using GnssDgps.Benchmarks;

switch (args)
{
    case ["reliability", string text] when IsCount(text, out int count):
        Reliability.Run(count);
        return 0;
    case ["reliability", string text, "live"] when IsCount(text, out int count):
        Reliability.Run(count, isLive: true);
        return 0;
    case ["live", string text] when IsCount(text, out int minutes):
        LiveDay.Run(minutes);
        return 0;
    case ["damage", string text] when IsCount(text, out int count):
        return Damage.Run(count, Damage.FirstSeed);
    case ["damage", string text, string first] when IsCount(text, out int count) && int.TryParse(first, out int firstSeed):
        return Damage.Run(count, firstSeed);
    case ["damage", "--write", string text, string folder] when int.TryParse(text, out int seed):
        Damage.Write(seed, folder);
        return 0;
    case ["damage", ..]:
        Console.Error.WriteLine("Usage: damage COUNT [FIRST_SEED], or damage --write SEED FOLDER");
        return 2;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(StageBenchmarks).Assembly).Run(args);
        return 0;
}

static bool IsCount(string text, out int count) => int.TryParse(text, out count) && count > 0;
