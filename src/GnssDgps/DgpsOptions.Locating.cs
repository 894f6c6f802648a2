using GnssDgps.Input;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;

namespace GnssDgps;

// The calls for one receiver with no base.
public sealed partial class DgpsOptions
{
    /// <summary>Finds where one receiver was, with no base, from the broadcast orbits and models.</summary>
    public DgpsResult Locate(IEnumerable<InputSource> files, IEnumerable<InputSource> navigationFiles, CancellationToken cancellationToken = default)
    {
        var job = new Job(settings, cancellationToken);
        return new Pipeline(job, InputSet.Read(job, null, NotNull(files), NotNull(navigationFiles))).Locate();
    }
}
