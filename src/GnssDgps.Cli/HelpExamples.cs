namespace GnssDgps.Cli;

/// <summary>The examples that end each command's help. The first of each runs in samples/data.</summary>
internal static class HelpExamples
{
    private const string Root = """
          # A rover's track and a report. These files are in samples/data of the source.
          gnss-dgps process --base base.obs --rover rover.obs --nav brdc.nav -o track.csv -o report.html
          # The camera positions of the drone flight in this folder.
          gnss-dgps survey . --base base.obs -o results
          # One command's options and examples.
          gnss-dgps live --help
        """;

    private const string Process = """
          # Centimetres from a base on a known point.
          gnss-dgps process --base base.obs --rover rover.obs --nav brdc.nav --mode fixed --base-llh=34.9,134.6,120 -o track.csv
          # A base on an unknown point, found from precise orbits.
          gnss-dgps process --base base.obs --rover rover.obs --base-locate --products orbits.sp3 -o track.csv
          # The method of Ali and Montenegro (2014), "A Matlab Implementation of Differential GPS for Low-cost GPS Receivers".
          gnss-dgps process --base base.obs --rover rover.obs --nav brdc.nav --preset classic -o report.html
          # One position for a rover that stood still, from two receivers' own logs.
          gnss-dgps process --base base.ubx --rover rover.ubx --mode fixed --static
        """;

    private const string Survey = """
          # The camera lists, track and report of the flight in this folder.
          gnss-dgps survey . --base base.obs -o results
          # Geotagged copies too, with UTM coordinates and heights above sea level.
          gnss-dgps survey "Flight 12" --base base.ubx --base-llh=48.78,9.18,300 --crs utm --geoid egm96_15.gtx --geotag -o results
        """;

    private const string Locate = """
          # A track that is good to some metres, from the broadcast orbits.
          gnss-dgps locate rover.obs --nav brdc.nav -o track.csv
          # One position by precise point positioning. Centimetres take two bands and an hour or more.
          gnss-dgps locate base.obs --products orbits.sp3 --static
          # The same with precise clocks and antenna calibrations, in ETRS89.
          gnss-dgps locate station.obs --products orbits.sp3 clocks.clk --antex igs20.atx --static --frame ETRF2000
        """;

    private const string Live = """
          # Replay two recordings, to try it with no receiver.
          gnss-dgps live --base base.obs --rover rover.obs --nav brdc.nav -o track.csv
          # A receiver on a serial port and an NTRIP caster, with the password in GNSS_DGPS_NTRIP_PASSWORD.
          gnss-dgps live --rover /dev/ttyACM0:460800 --base ntrip://USER@HOST:2101/MOUNT -o track.csv
          # Pass a base's stream on to rovers on the network.
          gnss-dgps live --base /dev/ttyUSB0 --serve 0.0.0.0:2101
        """;

    private const string Plan = """
          # Two hours at a place, from a navigation file.
          gnss-dgps plan brdc.nav --llh=34.9,134.6,120 --start 2024-03-13T02:00Z --hours 2 -o plan.html
          # The next 24 hours from an almanac, beside a wall 40° high from north-east to south-east.
          gnss-dgps plan current.alm --llh=48.78,9.18,300 --horizon 45:40,135:0 -o plan.csv
        """;

    private const string Corrections = """
          # Write a base's corrections as RTCM 2.3.
          gnss-dgps corrections --base base.obs --nav brdc.nav --base-llh=34.9,134.6,120 -o base.rtcm2
          # Apply them to a rover.
          gnss-dgps process --corrections base.rtcm2 --rover rover.obs --nav brdc.nav -o track.csv
        """;

    private const string Inspect = """
          # What one file holds.
          gnss-dgps inspect rover.obs
          # Every file in this folder, as JSON.
          gnss-dgps inspect . --json
        """;

    private const string Convert = """
          # Rewrite an observation file as RINEX 3.05.
          gnss-dgps convert rover.obs -o rover.rnx
          # The observations and ephemerides of an RTCM 3 log that does not state its date.
          gnss-dgps convert base.rtcm3 --date 2024-06-24 -o base.rnx --nav-output base.nav
        """;

    /// <summary>Writes the examples of a subcommand, or the root's for any other name.</summary>
    public static void Write(string command, TextWriter output)
    {
        string examples = command switch
        {
            "process" => Process,
            "survey" => Survey,
            "locate" => Locate,
            "live" => Live,
            "plan" => Plan,
            "corrections" => Corrections,
            "inspect" => Inspect,
            "convert" => Convert,
            _ => Root,
        };
        output.WriteLine("Examples:");
        output.WriteLine(examples.ReplaceLineEndings(output.NewLine));
    }
}
