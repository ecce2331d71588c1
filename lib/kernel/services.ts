/** Holds one instance of each class that several of its parts share. */
export abstract class ServiceHolder {
  private readonly services = new Map<unknown, unknown>();

  /** It is made on first use. */
  shared<T>(Service: new (holder: this) => T): T {
    const found = this.services.get(Service);
    if (found instanceof Service) return found;
    const service = new Service(this);
    this.services.set(Service, service);
    return service;
  }
}
