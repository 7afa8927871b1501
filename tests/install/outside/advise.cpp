// Prints the orders for the state on standard input.
#include <iostream>
#include <iterator>
#include <sortie/dispatcher.hpp>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: advise SYSTEM < STATE\n";
    return 2;
  }
  try {
    sortie::api::Dispatcher dispatcher(sortie::api::System::load(argv[1]),
                                       {.scenarios = 16, .deadline = std::nullopt});
    const std::string state(std::istreambuf_iterator<char>(std::cin), {});
    for (const sortie::api::Order& order : dispatcher.decide(state).orders) {
      if (order.action == sortie::api::Action::kDispatch) {
        std::cout << "send " << order.unit << " to " << order.call << '\n';
      } else if (order.action == sortie::api::Action::kStation) {
        std::cout << "send " << order.unit << " to " << order.station << '\n';
      } else {
        std::cout << "hold " << order.call << '\n';
      }
    }
  } catch (const sortie::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
