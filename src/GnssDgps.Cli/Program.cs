using System.Runtime.InteropServices;
using GnssDgps.Cli;

ShortRun.PrepareMemory(args);
using var cancellation = new CancellationTokenSource();

// The first signal lets the work stop and tidy up; a second one ends the process.
void Stop(PosixSignalContext context)
{
    context.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var terminal = new Terminal(Console.Out, Console.Error) { IsInteractive = !Console.IsErrorRedirected, Cancellation = cancellation.Token };
return CommandLineApp.Run(args, terminal);
