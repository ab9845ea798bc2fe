// bokeh-design: makes and inspects kernel files.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "base/error.h"
#include "base/text_file.h"
#include "design/designs.h"
#include "lens/kernel_file.h"
#include "lens/shapes.h"
#include "plot.h"

namespace bokeh {
namespace {

struct Arguments {
  DesignOptions design;
  double envelope = 1;
  std::string input;
  std::string output;
  std::string plot;
  bool quiet = false;
};

// A line for each figure, after `prefix`.
std::string describe(const Kernel& kernel, const char* prefix, bool is_disc) {
  const Figures figures = measure(kernel);
  return concat(
      is_disc ? concat(prefix, "ripple inside       ", figures.ripple_inside, "\n") : "",  //
      prefix, "ripple outside      ", figures.ripple_outside, "\n",                        //
      prefix, "half-height radius  ", figures.half_height_radius, "\n",                    //
      prefix, "largest term        ", figures.largest_term, "\n");
}

Progress progress_of(const Arguments& arguments) {
  if (arguments.quiet) return {};
  return [](std::string_view stage, double error) {
    std::cerr << stage << ": largest error " << error << "\n";
  };
}

void save(const Arguments& arguments, const Kernel& kernel, const std::string& heading) {
  const std::string text = heading + "# Columns: a b A B.\n" + format_kernel(kernel);
  try {
    parse_kernel(text, "the result");
  } catch (const Error& error) {
    refuse("these settings give no usable kernel; try more components or a lower stop weight (",
           error.what(), ")");
  }
  if (arguments.output.empty() || arguments.output == "-") {
    std::cout << text;
  } else {
    std::ofstream file(arguments.output);
    file << text << std::flush;
    if (!file) refuse(arguments.output, ": ", std::generic_category().message(errno));
    if (!arguments.quiet) std::cout << heading << "Wrote " << arguments.output << "\n";
  }
  if (!arguments.plot.empty()) plot(kernel, arguments.plot);
}

std::string command_line(const char* command, const DesignOptions& design) {
  return concat("# bokeh-design ", command, " --components ", design.components, " --transition ",
                design.transition);
}

void make_disc(const Arguments& arguments) {
  const Kernel kernel = design_disc(arguments.design, progress_of(arguments));
  save(arguments, kernel,
       concat(command_line("disc", arguments.design), " --stop-weight ",
              arguments.design.stop_weight, "\n", describe(kernel, "# ", true)));
}

void make_profile(const Arguments& arguments) {
  const Profile profile = Profile::parse(read_text_file(arguments.input), arguments.input);
  std::error_code absent;
  if (std::filesystem::equivalent(arguments.input, arguments.output, absent)) {
    refuse(arguments.output, ": the kernel would overwrite its own profile");
  }
  const Kernel kernel = design_profile(profile, arguments.design, progress_of(arguments));
  save(arguments, kernel,
       concat(command_line("profile", arguments.design), " --stop-weight ",
              arguments.design.stop_weight, "\n", "# fit error           ",
              profile_error(profile, arguments.design, kernel), "\n",
              describe(kernel, "# ", false)));
}

void make_fourier(const Arguments& arguments) {
  const Kernel kernel = design_fourier(arguments.design, arguments.envelope);
  save(arguments, kernel,
       concat(command_line("fourier", arguments.design), " --envelope ", arguments.envelope, "\n",
              describe(kernel, "# ", true)));
}

void show(const Arguments& arguments) {
  const bool is_shape =
      std::find(kShapeNames.begin(), kShapeNames.end(), arguments.input) != kShapeNames.end();
  const Kernel kernel = is_shape ? builtin_kernel(arguments.input, arguments.design.components)
                                 : read_kernel_file(arguments.input);
  std::cout << "components          " << kernel.components().size() << "\n"
            << "transition          " << kernel.transition() << "\n"
            << describe(kernel, "", true);
  if (!arguments.plot.empty()) plot(kernel, arguments.plot);
}

CLI::App* add_maker(CLI::App& app, const char* name, const char* description,
                    const char* components, void (*make)(const Arguments&), Arguments& arguments) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("-c,--components", arguments.design.components, components);
  command->add_option("-t,--transition", arguments.design.transition,
                      "Width of the rim over the radius, 0.05 to 1");
  command->add_option("-o,--output", arguments.output,
                      "Kernel file to write; standard output if absent");
  command->add_option("--plot", arguments.plot, "PNG to draw the kernel in");
  command->add_flag("-q,--quiet", arguments.quiet, "Show no progress");
  command->callback([make, &arguments] { make(arguments); });
  return command;
}

int run(int argc, char** argv) {
  Arguments arguments;
  CLI::App app("Designs round kernels for ffmpeg -vf bokeh=kernel=FILE.", "bokeh-design");
  app.option_defaults()->always_capture_default();
  app.set_version_flag("--version", BOKEH_VERSION);
  app.require_subcommand(1);

  CLI::App* disc = add_maker(app, "disc", "An equiripple disc", "1 to 8", make_disc, arguments);
  CLI::App* profile = add_maker(app, "profile", "Fit a table of radius and brightness", "1 to 8",
                                make_profile, arguments);
  profile->add_option("FILE", arguments.input, "The table")->required();
  for (CLI::App* command : {disc, profile}) {
    command->add_option("-w,--stop-weight", arguments.design.stop_weight,
                        "How much more ripple counts outside than inside; 100 hides ghost rings");
  }
  add_maker(app, "fourier", "A Fourier series in r^2 under one envelope, halos and all", "1 to 16",
            make_fourier, arguments)
      ->add_option("--envelope", arguments.envelope, "The shared a of exp(-a r^2)");

  CLI::App* shown = app.add_subcommand("show", "Print a kernel's figures");
  shown
      ->add_option("FILE|SHAPE", arguments.input,
                   "A kernel file, or disc, classic, smooth, bubble, ring or gauss")
      ->required();
  shown->add_option("-c,--components", arguments.design.components, "Of a built-in shape, 1 to 6");
  shown->add_option("--plot", arguments.plot,
                    "PNG to draw the profile, error, components and disc in");
  shown->callback([&] { show(arguments); });

  CLI11_PARSE(app, argc, argv);
  if (!(std::cout << std::flush)) refuse("could not write to standard output");
  return 0;
}

}  // namespace
}  // namespace bokeh

int main(int argc, char** argv) {
  try {
    return bokeh::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "bokeh-design: " << error.what() << "\n";
    return 1;
  }
}
