package org.tandemopt.cli;

import org.tandemopt.cli.io.Terminal;
import org.tandemopt.cli.options.OptionReference;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lists the options. */
@Command(name = "options", description = "List the key=value options with their defaults (also -=).")
final class OptionsCommand implements Runnable {
    private final Terminal terminal;

    @Option(names = "--markdown", description = "Print the manual's page.")
    private boolean markdown;

    OptionsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        terminal.out().print(markdown ? OptionReference.markdown() : OptionReference.text());
    }
}
