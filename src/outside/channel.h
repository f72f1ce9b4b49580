// The driver's end of `message.rs`: requests come on standard input, and replies go to standard output.
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>
#include <sys/resource.h>
#include <unistd.h>
#include <vector>

class Message {
public:
  std::string bytes;

  Message& add(double number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
    return *this;
  }

  Message& add(const std::string& text) {
    add(text.size());
    bytes += text;
    return *this;
  }

  double number() {
    double number;
    std::memcpy(&number, take(sizeof number), sizeof number);
    return number;
  }

  std::string text() {
    const size_t size = number();
    return std::string(take(size), size);
  }

  std::vector<std::string> texts() {
    std::vector<std::string> texts(static_cast<size_t>(number()));
    for (std::string& each : texts) each = text();
    return texts;
  }

private:
  size_t position = 0;

  const char* take(size_t size) {
    if (size > bytes.size() - position) throw std::runtime_error("a request is cut short");
    position += size;
    return bytes.data() + position - size;
  }
};

class Channel {
public:
  // Whatever a library prints goes to standard error from here on. The signals that stop a run are left to deductor,
  // which still needs the event under way.
  Channel() : replies(fdopen(dup(STDOUT_FILENO), "wb")) {
    dup2(STDERR_FILENO, STDOUT_FILENO);
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    for (int stop : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU}) std::signal(stop, SIG_IGN);
  }

  // False once deductor has ended. The alarm ends a driver that hangs when nobody is left to kill it.
  bool receive(Message& request) {
    double head[2];
    if (std::fread(head, sizeof head, 1, stdin) != 1) return false;
    request = Message();
    request.bytes.resize(head[0]);
    if (std::fread(&request.bytes[0], 1, request.bytes.size(), stdin) != request.bytes.size()) return false;
    alarm(2 * head[1] + 1);
    return true;
  }

  void send(const Message& reply) {
    alarm(0);
    const double head[2] = {double(reply.bytes.size()), cpuSeconds(RUSAGE_SELF) + cpuSeconds(RUSAGE_CHILDREN)};
    std::fwrite(head, sizeof head, 1, replies);
    std::fwrite(reply.bytes.data(), 1, reply.bytes.size(), replies);
    std::fflush(replies);
  }

private:
  std::FILE* replies;

  static double cpuSeconds(int whose) {
    rusage usage;
    getrusage(whose, &usage);
    return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec + 1e-6 * (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
  }
};
