using MarkovPolytope.Fuzzing;
using SharpFuzz;

// src/Build/Invoke-Fuzzing.ps1 calls these in turn.
switch (args)
{
    case ["list"]:
        Console.WriteLine(string.Join('\n', FuzzTarget.All.Select(target => target.Name)));
        return 0;
    case ["seed", string name, string folder]:
        Preparation.WriteSeeds(Target(name), folder);
        return 0;
    case ["instrument", string folder]:
        Preparation.Instrument(folder);
        return 0;
    case ["fuzz", string name]:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            RunWithinTime(Target(name), input.ToArray());
        });
        return 0;
    case ["replay", string name, string path]:
        return Replay(Target(name), Directory.Exists(path) ? Directory.GetFiles(path) : [path]);
    default:
        Console.Error.WriteLine(
            "Usage: list | seed TARGET FOLDER | instrument FOLDER | fuzz TARGET | replay TARGET PATH"
        );
        return 2;
}

static FuzzTarget Target(string name) => FuzzTarget.All.Single(target => target.Name == name);

static int Replay(FuzzTarget target, string[] files)
{
    int accepted = 0,
        failed = 0;
    foreach (string file in files)
    {
        try
        {
            accepted += RunWithinTime(target, File.ReadAllBytes(file)) ? 1 : 0;
        }
        catch (Exception error)
        {
            failed++;
            Console.WriteLine($"{file}: {error}");
        }
    }

    Console.WriteLine(
        $"{target.Name}: {accepted} accepted, {files.Length - accepted - failed} refused, {failed} failed."
    );
    return failed > 0 ? 1 : 0;
}

// The processor's time, and not the clock's, so that a busy machine makes no false findings.
static bool RunWithinTime(FuzzTarget target, byte[] input)
{
    target.Prepare();
    TimeSpan start = Environment.CpuUsage.TotalTime;
    bool isAccepted = target.Run(input);
    double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    return seconds < 5 ? isAccepted : throw new TimeoutException($"The input took {seconds:F1} s.");
}
