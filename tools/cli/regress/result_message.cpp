#include "tools/cli/regress/result_message.h"

namespace kaustik {
namespace {

void put_image(const Image& image, Message& message) {
    for (const int number : {image.width, image.height, image.left, image.top, image.frame_width, image.frame_height})
        message.put(number);
    message.put(image.values);
    message.put(image.channels.size());
    for (const std::string& channel : image.channels) message.put(channel);
}

Image take_image(Message& message) {
    Image image;
    for (int* number : {&image.width, &image.height, &image.left, &image.top, &image.frame_width, &image.frame_height})
        *number = message.take<int>();
    image.values = message.take<std::vector<float>>();
    image.channels.resize(message.take<size_t>());
    for (std::string& channel : image.channels) channel = message.take<std::string>();
    return image;
}

}  // namespace

Message pack_result(const CaseResult& result) {
    Message message = Message::of(result.name, result.outcome, result.status, result.message, result.seconds,
                                  result.relmse, result.p_value, result.pictures.has_value());
    if (!result.pictures) return message;
    for (const Image* image : {&result.pictures->image, &result.pictures->reference, &result.pictures->map})
        put_image(*image, message);
    message.put(result.pictures->map_summary);
    message.put(result.pictures->display);
    return message;
}

CaseResult unpack_result(Message& message) {
    CaseResult result{message.take<std::string>(), message.take<CaseResult::Outcome>(),
                      message.take<int>(),         message.take<std::string>(),
                      message.take<double>(),      message.take<double>(),
                      message.take<double>()};
    if (message.take<bool>())
        result.pictures = CaseResult::Pictures{take_image(message), take_image(message), take_image(message),
                                               message.take<std::string>(), message.take<DisplaySettings>()};
    return result;
}

}  // namespace kaustik
